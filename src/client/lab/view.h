/* Draws the lab. */
#pragma once

#include "state.h"

/* Draws the whole lab as one frame, and returns once it is on screen. */
bool lab_show(struct lab *lab);
