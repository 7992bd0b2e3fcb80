/* Finds the bytes that split words and lines, 16 at a time. Bit i of a result is for byte i. */
#pragma once

#include <string.h>

#include "raster/geometry.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

enum {
    CLASS_WIDTH = 16,
};

struct byte_classes {
    uint32_t separators; /* spaces, tabs and commas */
    uint32_t stops;      /* line ends, NUL, the other controls before CR, and all beyond ASCII */
};

typedef int8_t signed_bytes __attribute__((vector_size(CLASS_WIDTH)));

/* Each byte is all ones or none. A multiplication gathers a bit from each of eight. */
ALWAYS_INLINE uint32_t portable_bits_of(signed_bytes flags)
{
    const uint64_t ones = UINT64_C(0x0101010101010101);
    const uint64_t gather = UINT64_C(0x0102040810204080);
    uint64_t halves[2];
    memcpy(halves, &flags, sizeof halves);
    return (uint32_t)((halves[0] & ones) * gather >> 56 | (halves[1] & ones) * gather >> 56 << 8);
}

ALWAYS_INLINE uint32_t bits_of(signed_bytes flags)
{
#if defined(__SSE2__)
    return (uint32_t)_mm_movemask_epi8((__m128i)flags);
#else
    return portable_bits_of(flags);
#endif
}

ALWAYS_INLINE struct byte_classes classify(const char *at)
{
    signed_bytes bytes;
    memcpy(&bytes, at, sizeof bytes);
    signed_bytes tabs = (signed_bytes)(bytes == '\t');
    return (struct byte_classes){bits_of((signed_bytes)((bytes == ' ') | (bytes == ',')) | tabs),
                                 bits_of((signed_bytes)(bytes <= '\r') ^ tabs)};
}
