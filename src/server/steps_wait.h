/* The answer to `steps` and `trace`. The longest takes many turns to write out. */
#pragma once

#include "raster/algorithms.h"
#include "wait.h"

/* False when memory runs out. */
bool wait_for_steps(struct wait *wait, struct steps_query query);
