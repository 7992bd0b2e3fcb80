#!/bin/sh
# Prints the commands for the demo picture, which fits a screen of any size.
# Usage: demo.sh [HEIGHT], where the screen's height sets the size of text and strokes.
awk -v height="${1:-540}" 'BEGIN {
    print "clear #101018"
    for (i = 0; i <= 48; i++) {
        t = i / 48
        printf "color %d %d 255\n", 40 + 215 * t, 220 - 160 * t
        printf "line 0 %.2f%% %.2f%% 100%%\n", 100 * t, 100 * t
        printf "color 255 %d %d\n", 210 - 150 * t, 40 + 80 * t
        printf "line %.2f%% 0 100%% %.2f%%\n", 100 * t, 100 * t
    }
    print "clip 34% 52% 66% 68%\npattern smpte-sd\nclip off"
    print "antialias on\ncolor white\ntextsize", height / 7
    print "align center\ntext 50% 27% kmsdraw"
    print "cap round\nwidth", height / 100, "\ndash 0", height / 45
    print "line 34.5% 46% 66% 46% gold"
}'
