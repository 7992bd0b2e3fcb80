/* How long another client waits beside the costliest command of each kind, at 4K. */
#pragma once

#include "options.h"

/* Prints a table of the chosen rows, and returns whether there were any. */
bool waits_measure(const struct options *options);
