#include "raster/scanout.h"

static void copy_bytes(uint8_t *to, const uint8_t *from, size_t size)
{
#ifdef __x86_64__
    const uint8_t *end = from + size;
    for (; (uintptr_t)to % 4 != 0 && from < end; to++, from++)
        *to = *from;
    for (; (uintptr_t)to % 16 != 0 && end - from >= 4; to += 4, from += 4)
        scanout_store(to, 4, pixel_load(from, 4));
#pragma GCC unroll 4
    for (; end - from >= 16; to += 16, from += 16)
        _mm_stream_si128((void *)to, _mm_loadu_si128((const void *)from));
    for (; end - from >= 4; to += 4, from += 4)
        scanout_store(to, 4, pixel_load(from, 4));
    for (; from < end; to++, from++)
        *to = *from;
#else
    memcpy(to, from, size);
#endif
}

void scanout_copy(uint8_t *scanout, const struct surface *from, struct box box)
{
    struct memory_block block = surface_block(from, box);
    size_t size = block.run_length * surface_pixel_size(from);
    for (ptrdiff_t run = 0; run < (ptrdiff_t)block.runs; run++) {
        const uint8_t *first = block.first + run * block.pitch;
        copy_bytes(scanout + (first - from->origin), first, size);
    }
}

void scanout_stream(uint8_t *scanout, const struct surface *from, struct box box)
{
    struct memory_block block = surface_block(from, box);
    struct memory_block whole = surface_block(from, surface_bounds(from));
    size_t size = block.run_length * surface_pixel_size(from);
    /* The room on either side within a row. Another thread may be streaming the next row. */
    size_t before = (size_t)((block.first - whole.first) % block.pitch);
    size_t after = whole.run_length * surface_pixel_size(from) - before - size;
    for (ptrdiff_t run = 0; run < (ptrdiff_t)block.runs; run++) {
        const uint8_t *first = block.first + run * block.pitch;
        uint8_t *to = scanout + (first - from->origin);
        size_t head = (uintptr_t)to % CACHE_LINE;
        size_t tail = -(uintptr_t)(to + size) % CACHE_LINE;
        head = head < before ? head : before;
        copy_bytes(to - head, first - head, head + size + (tail < after ? tail : after));
    }
}
