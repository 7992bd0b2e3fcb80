#!/bin/sh
# Usage: judder.sh [PASSES]
# Moves a block at 24 frames a second, as film does. At 60 Hz its frames last for two refreshes and
# three in turn, so it judders; at 72 or 120 Hz it moves evenly.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

pass() {
    # Setting the rate again would restart its timetable.
    [ -n "${has_rate:-}" ] || echo rate 24
    has_rate=yes
    awk 'BEGIN {
        for (x = 0; x <= 94; x += 2) {
            print "frame\nclear"
            for (tick = 0; tick <= 100; tick += 2)
                print "line", tick "%", "62%", tick "%", "66%", "gray"
            print "fill rect", x "%", "40%", x + 6 "%", "60%"
            print "present"
        }
    }'
}

animate "${1:-5}" pass
