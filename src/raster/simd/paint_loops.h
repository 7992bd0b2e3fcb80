/* The kernels that paint a surface's pixels, spans and coverage, compiled once for each level. */
#pragma once

#include <stdlib.h>

#include "mix_loops.h"
#include "raster/span.h"

VECTOR_INLINE void load_list(size_t size, const uint8_t *origin, const int32_t *offsets,
                             uint32_t *pixels, size_t count)
{
    _Pragma("GCC unroll 4") for (size_t i = 0; i < count; i++) pixels[i] =
        pixel_load(origin + offsets[i], size);
}

VECTOR_INLINE void store_list(size_t size, uint8_t *origin, const int32_t *offsets,
                              const uint32_t *pixels, size_t count)
{
    _Pragma("GCC unroll 4") for (size_t i = 0; i < count; i++)
        pixel_store(origin + offsets[i], size, pixels[i]);
}

#ifndef HAS_MASKS
/* The light in each of a batch's pixels' first three bytes, as the bits of floats. */
struct byte_lights {
    _Alignas(VECTOR_BYTES) uint32_t bits[3][PIXEL_BATCH];
};

VECTOR_INLINE void store_lights(size_t size, const struct mixer *mixer, uint8_t *origin,
                                const int32_t *offsets, const struct byte_lights *lights,
                                size_t count)
{
    const struct mix_tables *tables = mixer->tables;
    _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i++) pixel_store(
        origin + offsets[i], size,
        mix_byte_of(tables, lights->bits[0][i]) | mix_byte_of(tables, lights->bits[1][i]) << 8 |
            mix_byte_of(tables, lights->bits[2][i]) << 16 | mixer->alpha_bits);
}

/* BLEND_BYTES, for a level whose vectors look tables up no faster than a plain loop does. */
VECTOR_INLINE void mix_bytes(size_t size, const struct mixer *mixer, uint8_t *origin,
                             const int32_t *offsets, const float *shares, size_t count)
{
    const float *table = mixer->channels[0].table->light;
    struct byte_lights lights;
    for (size_t byte = 0; byte < 3; byte++)
        words_store(&lights.bits[byte][(count - 1) / LANES * LANES], (words){0});
    _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i++)
    {
        const uint8_t *pixel = origin + offsets[i];
        UNROLLED
        for (size_t byte = 0; byte < 3; byte++)
            memcpy(&lights.bits[byte][i], &table[pixel[byte]], sizeof *table);
    }
    for (size_t i = 0; i < count; i += LANES) {
        floats share = shares_from(shares, i, count);
        UNROLLED
        for (size_t c = 0; c < 3; c++) {
            const struct channel *channel = &mixer->channels[c];
            uint32_t *bits = &lights.bits[channel->shift / 8][i];
            floats whole = table[mixer->pixel >> channel->shift & UINT8_MAX] - (floats){0};
            floats mixed = (floats)words_load(bits) * (1 - share) + channel->light * share;
            words_store(bits, words_choose(share >= 1, (words)whole, (words)mixed));
        }
    }
    if (size == 4)
        store_lights(4, mixer, origin, offsets, &lights, count);
    else
        store_lights(3, mixer, origin, offsets, &lights, count);
}
#endif

/* Pixels are fetched into a list, so every lane has work whatever the shape and the rotation. */
VECTOR_FUNCTION void paint_pixels(const struct painter *painter, const uint32_t *places,
                                  const float *shares, size_t count)
{
    const struct surface *surface = &painter->surface;
    const struct mixer mixer = mixer_of(painter, mix_tables());
    size_t size = surface_pixel_size(surface);
    _Alignas(VECTOR_BYTES) int32_t offsets[PIXEL_BATCH];
    _Alignas(VECTOR_BYTES) uint32_t pixels[PIXEL_BATCH];
    for (size_t done = 0; done < count; done += PIXEL_BATCH) {
        size_t batch = count - done < PIXEL_BATCH ? count - done : PIXEL_BATCH;
        for (size_t i = 0; i < batch; i += LANES) {
            words place = words_load(places + done + i);
            words_store(offsets + i, (place & UINT16_MAX) * (uint32_t)surface->step_x +
                                         (place >> 16) * (uint32_t)surface->step_y);
        }
        bool is_usual =
            mixer.alpha == CHANNEL_MAX && !mixer.is_xor && mixer.channels[0].top == UINT8_MAX;
#ifndef HAS_MASKS
        if (is_usual) {
            mix_bytes(size, &mixer, surface->origin, offsets, shares + done, batch);
            continue;
        }
#endif
        WITH_PIXEL_SIZE(size, load_list, surface->origin, offsets, pixels, batch);
        if (mixer.alpha != CHANNEL_MAX)
            mix_list(BLEND_TRANSLUCENT, &mixer, pixels, shares + done, batch);
        else if (!is_usual)
            mix_list(BLEND_OPAQUE, &mixer, pixels, shares + done, batch);
        else
            mix_list(BLEND_BYTES, &mixer, pixels, shares + done, batch);
        WITH_PIXEL_SIZE(size, store_list, surface->origin, offsets, pixels, batch);
    }
}

/* These two take up to LANES pixels, `step` bytes apart. */
VECTOR_INLINE words load_pixels(size_t size, const uint8_t *first, ptrdiff_t step, int32_t count)
{
    bool are_neighbours = size != 3 && step == (ptrdiff_t)size;
    if (are_neighbours && count == LANES) {
        half_words halves;
        if (size == 4)
            return words_load(first);
        memcpy(&halves, first, sizeof halves);
        return __builtin_convertvector(halves, words);
    }
#ifdef HAS_MASKS
    if (are_neighbours)
        return masked_load(size, first, (1U << count) - 1);
#endif
    words pixels = {0};
    for (int32_t i = 0; i < count; i++)
        pixels[i] = pixel_load(first + i * step, size);
    return pixels;
}

VECTOR_INLINE void store_pixels(size_t size, uint8_t *first, ptrdiff_t step, int32_t count,
                                words pixels)
{
    bool are_neighbours = size != 3 && step == (ptrdiff_t)size;
    if (are_neighbours && count == LANES) {
        half_words halves = __builtin_convertvector(pixels, half_words);
        if (size == 4)
            words_store(first, pixels);
        else
            memcpy(first, &halves, sizeof halves);
        return;
    }
#ifdef HAS_MASKS
    if (are_neighbours) {
        masked_store(size, first, (1U << count) - 1, pixels);
        return;
    }
#endif
    for (int32_t i = 0; i < count; i++)
        pixel_store(first + i * step, size, pixels[i]);
}

/* Where a span starts in memory, so that it can be walked upwards. */
VECTOR_INLINE uint8_t *span_start(const struct surface *surface, struct span span)
{
    return surface_address(surface, surface->step_x < 0 ? span.x1 : span.x0, span.y);
}

VECTOR_INLINE void store_neighbours(size_t size, uint8_t *first, int32_t count, uint32_t pixel)
{
#ifdef HAS_MASKS
    if (size != 3) {
        for (; __builtin_expect(count > LANES, 0); count -= LANES, first += LANES * size)
            store_pixels(size, first, (ptrdiff_t)size, LANES, (words){0} + pixel);
        masked_store(size, first, ~(UINT32_MAX << count), (words){0} + pixel);
        return;
    }
#endif
    span_store(size, first, (size_t)count, pixel);
}

VECTOR_FUNCTION void store_wide_rows(size_t size, uint8_t *first, size_t count, size_t rows,
                                     ptrdiff_t pitch, uint32_t pixel)
{
    if (size == 3) {
        spans_store(3, first, count, rows, pitch, pixel);
        return;
    }
    const uint32_t word = span_repeat(size, pixel)[0];
    for (ptrdiff_t row = 0; row < (ptrdiff_t)rows; row++) {
        uint8_t *start = first + row * pitch;
        uint8_t *last = start + count * size - VECTOR_BYTES;
        /* The first and last stores overlap the others, which then split no cache line. */
        words_store(start, (words){0} + word);
        for (start += -(uintptr_t)start % VECTOR_BYTES; start < last; start += VECTOR_BYTES)
            words_store(start, (words){0} + word);
        words_store(last, (words){0} + word);
    }
}

VECTOR_INLINE void store_span(size_t size, const struct surface *surface, struct span span,
                              uint32_t pixel)
{
    uint8_t *first = span_start(surface, span);
    ptrdiff_t step = labs(surface->step_x);
    if (step == (ptrdiff_t)size) {
        store_neighbours(size, first, span.x1 - span.x0 + 1, pixel);
        return;
    }
    for (int32_t i = 0; i <= span.x1 - span.x0; i++)
        pixel_store(first + i * step, size, pixel);
}

VECTOR_INLINE void store_spans(size_t size, struct surface surface, uint32_t pixel,
                               const struct span *spans, size_t count)
{
    for (size_t i = 0; i < count; i++)
        store_span(size, &surface, spans[i], pixel);
}

VECTOR_INLINE void mix_spans(size_t size, const struct painter *painter, const struct span *spans,
                             size_t count)
{
    const struct surface surface = painter->surface;
    const struct mixer mixer = mixer_of(painter, NULL);
    ptrdiff_t step = labs(surface.step_x);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(span_start(&surface, spans[i]), 1);
    for (size_t i = 0; i < count; i++) {
        uint8_t *first = span_start(&surface, spans[i]);
        int32_t length = spans[i].x1 - spans[i].x0 + 1;
#ifndef HAS_MASKS
        if (mixer.alpha == CHANNEL_MAX && step == (ptrdiff_t)size) {
            span_flip(size, first, (size_t)length, mixer.flips);
            continue;
        }
#endif
        for (int32_t done = 0; done < length; done += LANES) {
            int32_t part = min32(length - done, LANES);
            uint8_t *at = first + done * step;
            store_pixels(size, at, step, part,
                         mix_whole(&mixer, load_pixels(size, at, step, part)));
        }
    }
}

VECTOR_FUNCTION void paint_spans(const struct painter *painter, const struct span *spans,
                                 size_t count)
{
    size_t size = surface_pixel_size(&painter->surface);
    if (painter->paint.stores)
        WITH_PIXEL_SIZE(size, store_spans, painter->surface, painter->paint.pixel, spans, count);
    else
        WITH_PIXEL_SIZE(size, mix_spans, painter, spans, count);
}

enum {
    COVERAGE_GROUP = 16,
};

/* Lists the places and values of those of `count` bytes that are not 0. Returns how many. */
VECTOR_INLINE size_t list_bytes(const uint8_t *bytes, int32_t count, uint32_t place,
                                uint32_t *places, uint32_t *values)
{
#ifdef HAS_MASKS
    return list_unless_zero(words_counting() + place, bytes_load(bytes, count), places, values);
#else
    size_t listed = 0;
    for (int32_t i = 0; i < count; i++) {
        places[listed] = place + (uint32_t)i;
        values[listed] = bytes[i];
        listed += bytes[i] != 0;
    }
    return listed;
#endif
}

VECTOR_INLINE void paint_bytes(const struct painter *painter, const uint32_t *places,
                               const uint32_t *values, size_t count)
{
    _Alignas(VECTOR_BYTES) float shares[PIXEL_BATCH];
    for (size_t i = 0; i < count; i += LANES)
        words_store(shares + i, (words)(floats_of(words_load(values + i)) / UINT8_MAX));
    if (count > 0)
        paint_pixels(painter, places, shares, count);
}

VECTOR_INLINE bool group_is_all(const uint8_t *bytes, uint64_t word)
{
    uint64_t halves[2];
    memcpy(halves, bytes, sizeof halves);
    return ((halves[0] ^ word) | (halves[1] ^ word)) == 0;
}

VECTOR_FUNCTION void paint_coverage(const struct painter *painter, struct box box,
                                    const uint8_t *coverage, size_t stride)
{
    uint32_t places[PIXEL_BATCH];
    uint32_t values[PIXEL_BATCH];
    size_t count = 0;
    for (int32_t y = box.y0; y <= box.y1; y++) {
        const uint8_t *row = coverage + (size_t)(y - box.y0) * stride;
        for (int32_t x = box.x0; x <= box.x1; x += COVERAGE_GROUP) {
            const uint8_t *bytes = row + (x - box.x0);
            int32_t length = min32(box.x1 - x + 1, COVERAGE_GROUP);
            if (length == COVERAGE_GROUP && group_is_all(bytes, UINT64_MAX))
                paint_spans(painter, &(struct span){y, x, x + COVERAGE_GROUP - 1}, 1);
#ifndef HAS_MASKS
            else if (length == COVERAGE_GROUP && group_is_all(bytes, 0))
                continue;
#endif
            else
                count += list_bytes(bytes, length, place_of(x, y), places + count, values + count);
            if (count > PIXEL_BATCH - COVERAGE_GROUP) {
                paint_bytes(painter, places, values, count);
                count = 0;
            }
        }
    }
    paint_bytes(painter, places, values, count);
}
