#!/bin/sh
# Usage: skipped-frames.sh [PASSES]
# Lights the next of 60 cells at each refresh. Photograph the screen with an exposure of 1/5 second:
# the lit cells should form one unbroken run. A gap is a frame that the display skipped. A brighter
# cell was held for two refreshes, which a busy computer can cause too.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

pass() {
    awk -v is_first="${is_first:-1}" 'function cell(n, color,  x, y) {
        x = n % 10 * 10
        y = int(n / 10) * 16
        print "fill rect", x + 1 "%", y + 3 "%", x + 9 "%", y + 17 "%", color
    }
    BEGIN {
        for (lit = 0; lit < 60; lit++) {
            print "frame"
            # Later frames change only two cells, so that a slow computer keeps up.
            if (lit == 0 && is_first) {
                print "clear"
                for (n = 0; n < 60; n++) cell(n, "0x202020")
            }
            cell((lit + 59) % 60, "0x202020")
            cell(lit, "white")
            print "present"
        }
    }'
    is_first=0
}

animate "${1:-30}" pass
