#!/bin/sh
# Usage: sweep.sh [SWEEPS [direct]]
# Sweeps a bar across the screen, one step a refresh. Where the picture tears, the bar breaks.
# "direct" draws without frames, straight into the visible buffer, to show what tearing looks like.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"
how=${2:-}

sweep() {
    awk -v how="$how" 'BEGIN {
        for (x = 0; x <= 95; x++) {
            if (how != "direct") print "frame"
            print "clear"
            print "fill rect", x "%", 0, x + 5 "%", "100%"
            print (how == "direct" ? "sleep 0.016" : "present")
        }
    }'
}

animate "${1:-5}" sweep
