/* An X server of the benchmark's own, with Xft for text. */
#pragma once

#include "peer.h"

extern const struct peer xvfb_peer;
