/*
 * The inner loops, chosen at run time from one table. plain.c is their reference, and every other
 * level gives the very same results.
 */
#pragma once

#include "kernels.h"

/* Later ones are better. */
enum simd_level {
    SIMD_PLAIN,
    SIMD_NEON,
    SIMD_AVX2,
    SIMD_AVX512,
    SIMD_LEVEL_COUNT,
};

/* The best that the processor has, unless a test has forced another. */
extern const struct kernels *simd;

/* False if this processor lacks the level. No other thread may be drawing. */
bool simd_force(enum simd_level level);
