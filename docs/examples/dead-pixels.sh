#!/bin/sh
# Fills the screen with one colour after another, to find dead and stuck pixels.
# Any key goes on; Esc or Q stops.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

for color in white red green blue black; do
    key=$(printf 'clear %s\nwait key\n' "$color" | draw) || exit 2
    case $key in
    KEY_ESC | KEY_Q) break ;;
    esac
done
echo clear | draw
