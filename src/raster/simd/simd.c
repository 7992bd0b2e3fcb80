#include "simd.h"

#include "avx2.h"
#include "avx512.h"
#include "neon.h"
#include "plain.h"

static const struct kernels *(*const levels[SIMD_LEVEL_COUNT])(void) = {
    [SIMD_PLAIN] = plain_kernels,
    [SIMD_NEON] = neon_kernels,
    [SIMD_AVX2] = avx2_kernels,
    [SIMD_AVX512] = avx512_kernels,
};

const struct kernels *simd;
enum simd_level simd_level;

bool simd_force(enum simd_level level)
{
    const struct kernels *kernels = levels[level]();
    if (!kernels)
        return false;
    simd = kernels;
    simd_level = level;
    return true;
}

__attribute__((constructor)) static void choose_best(void)
{
    for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++)
        simd_force(level);
}
