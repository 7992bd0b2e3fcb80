/* Anti-Grain Geometry's antialiased strokes, in this process. */
#pragma once

#include "peer.h"

extern const struct peer agg_peer;
