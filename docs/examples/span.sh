#!/bin/sh
# Draws one picture across two daemons: the usual one on the left, and another on the right.
# Both get the same commands, and `origin` moves the picture under each.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"
[ $# -eq 1 ] || { echo "usage: $0 RIGHT-SOCKET" >&2; exit 2; }

left=$(echo size | draw) && right=$(socket=$1; echo size | draw) || exit 2
last_x=$((${left% *} + ${right% *} - 1))
last_y=$((${left#* } - 1))

picture() {
    cat <<END
origin $1 0
clip 0 0 $last_x $last_y
pattern grid
line 0 0 $last_x $last_y red
line 0 $last_y $last_x 0 lime
END
}

picture 0 | draw || exit 2
socket=$1
picture "-${left% *}" | draw || exit 2
