/* `kmsdraw show -` beside libpng's decoding alone. */
#pragma once

#include "options.h"

/* False if the options do not choose it. */
bool pictures_measure(const struct options *options);
