#!/bin/sh
# Usage: uniformity.sh [SECONDS]
# Fills the screen with one grey after another, to show patches, bands and tints, and prints each
# level. The steps are closest near black, where faults show most. Each grey stays for SECONDS (10),
# or until a key; Esc or Q stops.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

for percent in 0 1 2 3 5 10 20 30 50 75 100; do
    echo "$percent%"
    key=$(printf 'clear rgbf:%se-2\nwait key %s\n' "$percent" "${1:-10}" | draw) || exit 2
    case $key in
    KEY_ESC | KEY_Q) break ;;
    esac
done
echo clear | draw
