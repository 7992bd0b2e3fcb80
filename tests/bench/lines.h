/* The rasteriser's thin lines in this process, beside other libraries'. */
#pragma once

#include "options.h"

/* Prints a table of the chosen rows, and returns whether there were any. */
bool lines_measure(const struct options *options);
