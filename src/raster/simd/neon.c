#include "kernels.h"

#ifdef __aarch64__

#include <arm_neon.h>

#define TARGET
#define VECTOR_BYTES 16
#define SHORT_LANES 8

#define KERNELS neon_kernels
#include "all_loops.h"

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

VECTOR_INLINE doubles doubles_ceiling(doubles value)
{
    return (doubles)vrndpq_f64((float64x2_t)value);
}

VECTOR_INLINE words words_lesser(words a, words b)
{
    return (words)vminq_u32((uint32x4_t)a, (uint32x4_t)b);
}

VECTOR_INLINE uint16x8_t within_pair(doubles low, doubles high)
{
    return (uint16x8_t)vuzp2q_u32((uint32x4_t)low, (uint32x4_t)high);
}

VECTOR_INLINE shorts shorts_within(const doubles values[DOUBLE_VECTORS])
{
    return (shorts)vuzp1q_u16(within_pair(values[0], values[1]), within_pair(values[2], values[3]));
}

VECTOR_INLINE shorts shorts_beyond(shorts a, shorts b)
{
    return (shorts)vqsubq_u16((uint16x8_t)a, (uint16x8_t)b);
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
    shorts skipped = shorts_lesser(shorts_beyond(from, left), shorts_all(SAMPLES_ACROSS));
    return (shorts)vshlq_u16(vdupq_n_u16(UINT16_MAX), (int16x8_t)skipped);
}

VECTOR_INLINE shorts shorts_bit_counts(shorts value)
{
    return (shorts)vcntq_u8((uint8x16_t)value);
}

VECTOR_INLINE words sum_each(const shorts cells[LANES * SHORT_VECTORS])
{
    uint8x16_t bytes[LANES];
    UNROLLED
    for (size_t i = 0; i < LANES; i++)
        bytes[i] = (uint8x16_t)(cells[2 * i] + cells[2 * i + 1]);
    return (words)vpaddlq_u16(
        vpaddlq_u8(vpaddq_u8(vpaddq_u8(bytes[0], bytes[1]), vpaddq_u8(bytes[2], bytes[3]))));
}

#endif
