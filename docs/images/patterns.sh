#!/bin/sh
# Makes the pictures in patterns.md, with the kmsdrawd on the PATH.
set -eu
cd "$(dirname "$0")"
for pattern in smpte smpte-sd ebu pluge ramp 'window white' grid overscan 'checker 12' 'stripes v 4' 'star 120' card \
    'bt2111 pq' gamma zoneplate dp-ramp dp-squares; do
    echo "pattern $pattern" |
        kmsdrawd --headless 384x216 --script /dev/stdin --snapshot "pattern-${pattern%% *}.png"
done
