#include "rgb.h"

#include "image/file_header.h"
#include "raster/simd_level.h"

#ifdef __x86_64__
#include <immintrin.h>

/* Converts four pixels at a time, and returns how many it has done. */
__attribute__((target("ssse3"))) static size_t by_vectors(uint32_t *pixels, const uint8_t *bytes,
                                                          size_t channels, size_t count)
{
    const __m128i order = channels == 3
                              ? _mm_setr_epi8(2, 1, 0, 0, 5, 4, 3, 0, 8, 7, 6, 0, 11, 10, 9, 0)
                              : _mm_setr_epi8(2, 1, 0, 3, 6, 5, 4, 7, 10, 9, 8, 11, 14, 13, 12, 15);
    const __m128i opaque = _mm_slli_epi32(_mm_set1_epi32(channels == 3 ? UINT8_MAX : 0), 24);
    size_t done = 0;
    for (; done * channels + sizeof(__m128i) <= count * channels; done += 4) {
        __m128i all = _mm_loadu_si128((const void *)(bytes + done * channels));
        _mm_storeu_si128((void *)(pixels + done), _mm_shuffle_epi8(all, order) | opaque);
    }
    return done;
}
#endif

void pixels_from_bytes(uint32_t *pixels, size_t step, const uint8_t *bytes, size_t channels,
                       size_t count)
{
    size_t done = 0;
#ifdef __x86_64__
    if (step == 1 && simd_has_ssse3())
        done = by_vectors(pixels, bytes, channels, count);
#endif
    for (; done < count; done++) {
        const uint8_t *at = bytes + done * channels;
        pixels[done * step] = (uint32_t)(channels == 3 ? UINT8_MAX : at[3]) << 24 |
                              (uint32_t)at[0] << 16 | (uint32_t)at[1] << 8 | at[2];
    }
}

void colors_from_bytes(struct color *colors, size_t step, const uint8_t *bytes, size_t channels,
                       size_t count)
{
    for (size_t i = 0; i < count; i++, bytes += 2 * channels) {
        colors[i * step] =
            (struct color){wide_level(bytes), wide_level(bytes + 2), wide_level(bytes + 4),
                           channels == 3 ? CHANNEL_MAX : wide_level(bytes + 6)};
    }
}

static uint32_t narrow_level(uint16_t level)
{
    return (level + 128U) / 257;
}

void pixels_from_colors(uint32_t *pixels, const struct color *colors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pixels[i] = narrow_level(colors[i].alpha) << 24 | narrow_level(colors[i].red) << 16 |
                    narrow_level(colors[i].green) << 8 | narrow_level(colors[i].blue);
}
