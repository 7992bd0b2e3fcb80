/*
 * Stores to a card's memory, which is often write-combined: whole cache lines are quick there, a
 * lone store is slow, and a load is a hundred times slower. So nothing here loads from it.
 *
 * On x86-64 these stores are non-temporal. That is how write-combined memory treats any store, and
 * it keeps other cards' pages out of the cache. It also makes ordinary memory a model of a card's.
 *
 * A `scanout` is the address of pixel 0,0 in a page that is laid out as a given surface is.
 */
#pragma once

#include "raster/surface.h"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

ALWAYS_INLINE void scanout_store(uint8_t *address, size_t size, uint32_t pixel)
{
#ifdef __x86_64__
    if (size == 4) {
        _mm_stream_si32((void *)address, (int)pixel);
        return;
    }
#endif
    pixel_store(address, size, pixel);
}

/* Comes after a thread's stores, or a later store from another thread could land before them. */
static inline void scanout_fence(void)
{
#ifdef __x86_64__
    _mm_sfence();
#endif
}

/* Copies the pixels of a box that is inside the surface, and no others. */
void scanout_copy(uint8_t *scanout, const struct surface *from, struct box box);
/* The same, but out to whole cache lines within each row of memory. */
void scanout_stream(uint8_t *scanout, const struct surface *from, struct box box);
