/* What keys and the pointer do in the lab. */
#pragma once

#include "state.h"

/* Takes one line of the pointer, key or display subscriptions. Returns whether to draw again. */
bool lab_handle_event(struct lab *lab, const char *event);
