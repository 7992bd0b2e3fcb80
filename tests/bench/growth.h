/* How time, memory and descriptors grow with the work, and what an idle daemon does. */
#pragma once

#include "options.h"

/* Prints a table of the chosen rows, and returns whether there were any. */
bool growth_measure(const struct options *options);
