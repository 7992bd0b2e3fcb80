/* Ordinary scripts through socat, each beside its peer. */
#pragma once

#include "options.h"

/* Prints a table of the chosen rows, and returns whether there were any. */
bool scripts_measure(const struct options *options);
