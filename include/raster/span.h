/* Fills spans: pixels that lie side by side in memory. `size` is a pixel's, and a constant. */
#pragma once

#include "raster/pixel.h"

typedef uint32_t bytes_16 __attribute__((vector_size(16)));

/* For a size of 2 or 4. */
ALWAYS_INLINE bytes_16 span_repeat(size_t size, uint32_t pixel)
{
    uint32_t word = size == 2 ? (pixel & 0xffff) * 0x10001 : pixel;
    return (bytes_16){word, word, word, word};
}

/* Never reads. The last store overlaps the one before it, which spares a loop over the rest. */
ALWAYS_INLINE void span_store(size_t size, uint8_t *first, size_t count, uint32_t pixel)
{
    const bytes_16 pixels = span_repeat(size, pixel);
    uint8_t *end = first + count * size;
    if (size == 3) {
        /* Each fourth byte is the next pixel's first. */
        for (pixel = (pixel & 0xffffff) | pixel << 24; first + 3 < end; first += 3)
            pixel_store(first, 4, pixel);
        if (count > 0)
            pixel_store(first, 3, pixel);
    } else if (count * size >= 32) {
        for (; first + 32 < end; first += 32) {
            memcpy(first, &pixels, 16);
            memcpy(first + 16, &pixels, 16);
        }
        memcpy(end - 32, &pixels, 16);
        memcpy(end - 16, &pixels, 16);
    } else if (count * size >= 16) {
        memcpy(first, &pixels, 16);
        memcpy(end - 16, &pixels, 16);
    } else if (count * size >= 8) {
        memcpy(first, &pixels, 8);
        memcpy(end - 8, &pixels, 8);
    } else if (count > 0) {
        pixel_store(first, size, pixel);
        pixel_store(first + count / 2 * size, size, pixel);
        pixel_store(end - size, size, pixel);
    }
}

ALWAYS_INLINE void span_flip(size_t size, uint8_t *first, size_t count, uint32_t bits)
{
    uint8_t *end = first + count * size;
    for (bytes_16 pixels; size != 3 && end - first >= 16; first += 16) {
        memcpy(&pixels, first, 16);
        pixels ^= span_repeat(size, bits);
        memcpy(first, &pixels, 16);
    }
    for (; first < end; first += size)
        pixel_store(first, size, bits ^ pixel_load(first, size));
}

/* The same on several rows of memory. */
ALWAYS_INLINE void spans_store(size_t size, uint8_t *first, size_t count, size_t rows,
                               ptrdiff_t pitch, uint32_t pixel)
{
    if (count == 1) {
        for (ptrdiff_t row = 0; row < (ptrdiff_t)rows; row++)
            pixel_store(first + row * pitch, size, pixel);
        return;
    }
    for (ptrdiff_t row = 0; row < (ptrdiff_t)rows; row++)
        span_store(size, first + row * pitch, count, pixel);
}

enum {
    WIDE_SPAN_BYTES = 64,
};

/* spans_store() in the widest vectors, for spans of WIDE_SPAN_BYTES or more. `size` may vary. */
void spans_store_wide(size_t size, uint8_t *first, size_t count, size_t rows, ptrdiff_t pitch,
                      uint32_t pixel);

ALWAYS_INLINE void spans_flip(size_t size, uint8_t *first, size_t count, size_t rows,
                              ptrdiff_t pitch, uint32_t bits)
{
    for (ptrdiff_t row = 0; row < (ptrdiff_t)rows; row++)
        span_flip(size, first + row * pitch, count, bits);
}
