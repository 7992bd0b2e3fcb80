/* Rows of bytes as an image's pixels. */
#pragma once

#include <stdint.h>
#include <string.h>

/* From red, green, blue and alpha, of which the last may be missing. Pixels go `step` apart. */
static inline void pixels_from_bytes(uint32_t *pixels, size_t step, const uint8_t *bytes,
                                     size_t channels, size_t count)
{
    uint32_t opaque = channels == 3 ? 0xff000000 : 0;
    uint32_t word = 0;
    if (count == 0)
        return;
    for (; count > 1; count--, bytes += channels, pixels += step) {
        memcpy(&word, bytes, sizeof word);
        word = __builtin_bswap32(word);
        *pixels = word >> 8 | word << 24 | opaque;
    }
    *pixels = (channels == 3 ? opaque : (uint32_t)bytes[3] << 24) | (uint32_t)bytes[0] << 16 |
              (uint32_t)bytes[1] << 8 | bytes[2];
}
