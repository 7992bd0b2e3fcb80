#!/bin/sh
# Usage: load-graph.sh [SAMPLES]
# Graphs the load average over the last 100 seconds, until interrupted or for so many samples.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"
loads=

sample() {
    read -r load _ </proc/loadavg
    loads=$(echo "$load $loads" | awk '{ for (i = 1; i <= NF && i <= 101; i++) printf "%s ", $i }')
    # In some locales awk would write a decimal comma.
    echo "$loads" | LC_ALL=C awk '{
        for (i = top = 1; i <= NF; i++)
            while ($i > top) top *= 2
        print "frame\nclear"
        for (y = 15; y <= 95; y += 20)
            print "line 0", y "%", "100%", y "%", "#303030"
        print "text 1% 2% load", $1, "on a scale of", top
        print "color lime\nwidth 2"
        for (i = 1; i <= NF; i++)
            print "to", 101 - i "%", 95 - 80 * $i / top "%"
        print "present\nsleep 1"
    }' | draw
}

repeat "${1:-0}" sample
