#!/bin/sh
# Usage: bring-up.sh [SECONDS [OUTPUT]]
# Takes a new panel from its identity, through each of its modes, to the test patterns, and prints
# what it does. Each picture stays for SECONDS (5), or until a key; Esc stops. The panel ends in the
# mode that it began in. The status is 1 after Esc or a refused mode, and 2 for an error.
seconds=${1:-5}
output=${2:+output $2}

ask() {
    printf '%s\n' "$output" "$@" | kmsdraw -e
}

show() {
    key=$(ask "pattern $1" "wait key $seconds") || exit 2
    [ "$key" != KEY_ESC ] || exit 1
}

modes=$(ask modes) || exit 2
# A bare panel often has no EDID, which is no reason to stop.
ask monitor
ask properties

first=$(ask timings 2>/dev/null) || first="mode ${modes%% *}"
trap 'ask "$first"' EXIT
trap 'exit 1' INT TERM HUP
ask 'power on' || exit 2

status=0
for mode in $(echo "$modes" | cut -d' ' -f1); do
    if ask "mode $mode"; then
        ask timings 2>/dev/null || echo "mode $mode"
        show card
    else
        status=1
    fi
done

ask "$first" || exit 2
trap - EXIT
for pattern in grid checker ramp ebu; do
    echo "pattern $pattern"
    show "$pattern"
done
exit "$status"
