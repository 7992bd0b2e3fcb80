#include "kernels.h"

#ifdef __aarch64__

#include <arm_neon.h>

#define TARGET
#define VECTOR_BYTES 16
#define SHORT_LANES 8

#define KERNELS neon_kernels
#include "stroke_loops.h"

VECTOR_INLINE floats floats_root(floats value)
{
    return (floats)vsqrtq_f32((float32x4_t)value);
}

VECTOR_INLINE floats floats_look_up(const float *table, uint32_t size, words index)
{
    (void)size;
    return (floats){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
}

VECTOR_INLINE doubles doubles_root(doubles value)
{
    return (doubles)vsqrtq_f64((float64x2_t)value);
}

VECTOR_INLINE doubles doubles_lesser(doubles a, doubles b)
{
    return (doubles)vminq_f64((float64x2_t)a, (float64x2_t)b);
}

VECTOR_INLINE doubles doubles_greater(doubles a, doubles b)
{
    return (doubles)vmaxq_f64((float64x2_t)a, (float64x2_t)b);
}

VECTOR_INLINE uint16x8_t ceiling_pair(doubles low, doubles high)
{
    return (uint16x8_t)vuzp1q_u32((uint32x4_t)vcvtpq_s64_f64((float64x2_t)low),
                                  (uint32x4_t)vcvtpq_s64_f64((float64x2_t)high));
}

VECTOR_INLINE shorts shorts_ceiling(const doubles values[DOUBLE_VECTORS])
{
    return (shorts)vuzp1q_u16(ceiling_pair(values[0], values[1]),
                              ceiling_pair(values[2], values[3]));
}

VECTOR_INLINE shorts shorts_lesser(shorts a, shorts b)
{
    return (shorts)vminq_u16((uint16x8_t)a, (uint16x8_t)b);
}

VECTOR_INLINE uint16_t shorts_least(shorts value)
{
    return vminvq_u16((uint16x8_t)value);
}

VECTOR_INLINE shorts shorts_bits_from(shorts from, shorts left)
{
    shorts skipped = shorts_lesser((shorts)vqsubq_u16((uint16x8_t)from, (uint16x8_t)left),
                                   shorts_all(SAMPLES_ACROSS));
    return (shorts)vshlq_u16(vdupq_n_u16(UINT16_MAX), (int16x8_t)skipped);
}

VECTOR_INLINE uint32_t count_bits(const shorts cell[SHORT_VECTORS])
{
    return vaddlvq_u8(vaddq_u8(vcntq_u8((uint8x16_t)cell[0]), vcntq_u8((uint8x16_t)cell[1])));
}

#endif
