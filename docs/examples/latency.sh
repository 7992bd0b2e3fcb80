#!/bin/sh
# Usage: latency.sh [FLASHES]
# Flashes three bars, at the top, middle and bottom, about once a second. For each flash it prints
# the time of that refresh, in seconds on CLOCK_MONOTONIC. Subtract it from the time at which a light
# sensor sees a bar. A picture is sent from the top down, so the bottom bar comes nearly a refresh
# after the top one. Where `info` says vblank=no, the time is only an estimate.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

flash() {
    # Events need kmsdraw, as `draw` passes on only answers.
    events=$(kmsdraw -e -s "$socket" clear 'sleep 0.9' 'subscribe frame' frame \
        'fill rect 0 0 30% 10%' 'fill rect 0 45% 30% 55%' 'fill rect 0 90% 30% 100%' \
        present sync unsubscribe 'sleep 0.1' frame clear present) || return
    echo "${events##* }"
}

repeat "${1:-10}" flash
