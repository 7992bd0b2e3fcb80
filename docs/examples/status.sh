#!/bin/sh
# Usage: status.sh [UPDATES]
# An appliance's status screen, for any size: a logo, aligned values, a plot and a QR code.
# It updates each second, until interrupted or so many times. It also needs base64 and qrencode.
# shellcheck source=docs/examples/common.sh
. "$(dirname "$0")/common.sh"
logo=$(base64 "$(dirname "$0")/../images/logo.png") || exit 2
code=$(qrencode -m 2 -s 1 -o - https://example.org/pump/3 | base64)
[ -n "$code" ] || exit 2
seconds=0

# value Y LABEL VALUE UNIT
value() {
    cat <<END
color silver
align left baseline
text 3% $1 $2
text 52% $1 $4
color white
align right baseline
text 50% $1 $3
END
}

# The readings are made up. Put your own here, less any line ends: what follows one is a command.
update() {
    seconds=$((seconds + 1))
    cat <<END
frame
clear #101820
antialias on
fill rect 0 0 100% 16% #20303f
image 3% 2% 12% 14%
$logo
end
image 68% 21% 97% 59% nearest
$code
end
font DejaVu Sans:bold
textsize 10%
align left middle
color white
text 15% 8% Pump 3
align right middle
color lime
text 97% 8% Running
font DejaVu Sans
textsize 7.5%
END
    value 28% Flow "$((120 + seconds % 9)).5" l/min
    value 38% Pressure "4.$((seconds % 7))" bar
    value 48% Water 21.5 °C
    value 58% Uptime "$seconds" s
    LC_ALL=C awk -v now="$seconds" 'BEGIN {
        for (y = 65; y <= 95; y += 10)
            print "line 3%", y "%", "97%", y "%", "#304050"
        printf "width 0.6%%\njoin round\npolyline"
        for (x = 3; x <= 97; x += 0.5)
            printf " %s%% %s%%", x, 80 + 8 * sin((x + now) / 7) + 4 * sin((x + now) / 2.3)
        print " orange\nwidth 1\npresent\nsleep 1"
    }'
}

animate "${1:-0}" update
