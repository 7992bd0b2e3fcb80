#!/bin/sh
# Prints the commands for the demo picture, which fits a screen of any size.
awk 'BEGIN {
    print "clear #101018"
    for (i = 0; i <= 60; i++) {
        t = i / 60
        printf "color %d %d 255\n", 40 + 215 * t, 220 - 160 * t
        printf "line 0 %.2f%% %.2f%% 100%%\n", 100 * t, 100 * t
        printf "color 255 %d %d\n", 210 - 150 * t, 40 + 80 * t
        printf "line %.2f%% 0 100%% %.2f%%\n", 100 * t, 100 * t
    }
    print "rect 0 0 100% 100% white"
}'
