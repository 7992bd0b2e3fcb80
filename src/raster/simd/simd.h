/*
 * The inner loops, chosen at run time from one table. plain.c is their reference, and every other
 * level gives the very same results.
 */
#pragma once

#include "kernels.h"
#include "raster/simd_level.h"

/* Those of simd_level. */
extern const struct kernels *simd;
