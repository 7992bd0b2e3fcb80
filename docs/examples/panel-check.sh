#!/bin/sh
# Steps an operator through test patterns: Y or Space passes one, and N or Esc fails the panel.
# Prints the verdict and shows it. The status is 0 for a pass, 1 for a fail and 2 for an error.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"

verdict() {
    printf 'clear %s\ntextsize 64\ntext 10%% 40%% %s\n' "$1" "$2" | draw
    echo "$2"
}

while read -r pattern question; do
    while :; do
        key=$(draw <<END
frame
pattern $pattern
fill rect 5% 90% 95% 97% black
textsize 20
text 6% 91% $question Y/N
present
wait key
END
        ) || exit 2
        case $key in
        KEY_Y | KEY_SPACE) break ;;
        KEY_N | KEY_ESC) verdict darkred "FAIL: $pattern"; exit 1 ;;
        esac
    done
done <<END
ebu Are there eight bars, from white to black?
ramp Are all four ramps smooth?
grid Is the circle round, and the border whole?
checker Is the grey even and still?
END
verdict darkgreen PASS
