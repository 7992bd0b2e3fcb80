/* Which vector instructions are in use. Every level gives the same results as the plain one. */
#pragma once

#include <stdbool.h>

/* Later ones are better. */
enum simd_level {
    SIMD_PLAIN,
    SIMD_NEON,
    SIMD_AVX2,
    SIMD_AVX512,
    SIMD_LEVEL_COUNT,
};

extern const char *const simd_level_names[SIMD_LEVEL_COUNT];

/* The best that the processor has, unless another has been forced. */
extern enum simd_level simd_level;

/* For the few loops that only shuffle bytes. Every processor with AVX2 has SSSE3. */
static inline bool simd_has_ssse3(void)
{
    return simd_level >= SIMD_AVX2;
}

/* False if this processor lacks the level. No other thread may be drawing. */
bool simd_force(enum simd_level level);
/* Forces the level that KMSDRAW_SIMD names, if any. Returns NULL, or why it cannot. */
const char *simd_follow_environment(void);
