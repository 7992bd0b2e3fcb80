/* Our own thin lines, with no daemon. Nothing else in the benchmark uses the project's code. */
#pragma once

#include "peer.h"

extern const struct peer tuned_peer, one_core_peer, plain_peer;
