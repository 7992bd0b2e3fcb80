/* Two ways to mix colours. Both ignore the colours' own alpha. */
#pragma once

#include "raster/pixel.h"

/* On the sRGB values, as CSS does. */
struct color mix_by_alpha(struct color under, struct color over, uint16_t alpha);
/* In linear light. Coverage is from 0 to 1. */
struct color mix_by_coverage(struct color under, struct color over, float coverage);
