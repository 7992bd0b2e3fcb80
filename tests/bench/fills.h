/* clear and fill rect through the daemon's socket, against memset on memory of the same kind. */
#pragma once

#include "options.h"

/* Prints a table of the chosen rows, and returns whether there were any. */
bool fills_measure(const struct options *options);
