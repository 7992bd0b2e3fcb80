#include "raster/simd_level.h"

#include <stdlib.h>
#include <strings.h>

const char *const simd_level_names[SIMD_LEVEL_COUNT] = {
    [SIMD_PLAIN] = "plain", [SIMD_NEON] = "neon", [SIMD_AVX2] = "avx2", [SIMD_AVX512] = "avx512"};

enum simd_level simd_level;

static bool simd_is_available(enum simd_level level)
{
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (level == SIMD_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    /* The AVX-512 of Ice Lake or Zen 4. */
    if (level == SIMD_AVX512)
        return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
               __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512cd") &&
               __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("bmi2");
#elif defined(__aarch64__)
    if (level == SIMD_NEON)
        return true;
#endif
    return level == SIMD_PLAIN;
}

bool simd_force(enum simd_level level)
{
    bool is_available = simd_is_available(level);
    simd_level = is_available ? level : simd_level;
    return is_available;
}

const char *simd_follow_environment(void)
{
    const char *name = getenv("KMSDRAW_SIMD");
    if (!name || !*name)
        return NULL;
    for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++) {
        if (strcasecmp(name, simd_level_names[level]) == 0)
            return simd_force(level) ? NULL
                                     : "this processor lacks the vector level in KMSDRAW_SIMD; "
                                       "choose a lower one, such as plain, or unset it";
    }
    return "KMSDRAW_SIMD names no vector level; set it to plain, neon, avx2 or avx512, or unset it";
}

__attribute__((constructor)) static void choose_best(void)
{
    for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++)
        simd_force(level);
}
