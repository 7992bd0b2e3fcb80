/* The painting kernels, compiled once for each level. */
#pragma once

#include <stdlib.h>

#include "../paint/mix.h"
#include "raster/span.h"
#include "vectors.h"

enum {
    PIXEL_BATCH = 256,
};

/* One channel of a paint and a format. */
struct channel {
    uint32_t shift, top;
    uint32_t value;                 /* the paint's */
    uint32_t worth, worth_fraction; /* as in the layout */
    float light;
    const struct depth_table *table;
};

struct mixer {
    struct channel channels[3];
    uint32_t alpha, pixel, alpha_bits;
    uint32_t flips; /* the bits that xor flips */
    bool is_xor;
    const struct mix_tables *tables;
};

VECTOR_INLINE struct channel channel_of(struct channel_layout layout, uint16_t value,
                                        const struct mix_tables *tables)
{
    return (struct channel){layout.shift,
                            (1U << layout.bits) - 1,
                            value,
                            layout.worth,
                            layout.worth_fraction,
                            tables ? mix_light(tables, value) : 0,
                            tables ? tables->of_depth[layout.bits] : NULL};
}

/* Without tables, it can only mix whole pixels. */
VECTOR_INLINE struct mixer mixer_of(const struct painter *painter, const struct mix_tables *tables)
{
    const struct format_layout *layout = &format_layouts[painter->surface.format];
    const struct paint *paint = &painter->paint;
    return (struct mixer){{channel_of(layout->red, paint->color.red, tables),
                           channel_of(layout->green, paint->color.green, tables),
                           channel_of(layout->blue, paint->color.blue, tables)},
                          paint->color.alpha,
                          paint->pixel,
                          layout->alpha_bits,
                          paint->is_xor ? paint->pixel : 0,
                          paint->is_xor,
                          tables};
}

/* Exact while the result fits in 16 bits. */
VECTOR_INLINE words over_channel_max(words value)
{
    return (value + (value >> 16) + 1) >> 16;
}

VECTOR_INLINE words level_in(const struct channel *channel, words pixels)
{
    return pixels >> channel->shift & channel->top;
}

VECTOR_INLINE words value_of_level(const struct channel *channel, words level)
{
    return level * channel->worth +
           ((level * channel->worth_fraction + (1U << (WORTH_FRACTION_BITS - 1))) >>
            WORTH_FRACTION_BITS);
}

VECTOR_INLINE words level_of_value(const struct channel *channel, words value)
{
    return over_channel_max(value * channel->top + CHANNEL_MAX / 2);
}

VECTOR_INLINE words value_by_alpha(const struct mixer *mixer, const struct channel *channel,
                                   words under)
{
    words sum = value_of_level(channel, level_in(channel, under)) * (CHANNEL_MAX - mixer->alpha);
    if (mixer->is_xor)
        sum += value_of_level(channel, level_in(channel, under ^ mixer->flips)) * mixer->alpha;
    else
        sum += channel->value * mixer->alpha;
    return over_channel_max(sum + CHANNEL_MAX / 2);
}

VECTOR_INLINE words mix_whole(const struct mixer *mixer, words under)
{
    if (mixer->alpha == CHANNEL_MAX)
        return under ^ mixer->flips;
    words result = (words){0} + mixer->alpha_bits;
    if (mixer->channels[0].top == UINT8_MAX && !mixer->is_xor) {
        /* A level is worth exactly 257, which lets the two roundings become one. */
        UNROLLED
        for (size_t i = 0; i < 3; i++) {
            const struct channel *channel = &mixer->channels[i];
            uint32_t rest =
                (channel->value * mixer->alpha + CHANNEL_MAX / 2) / 257 + 128 * UINT8_MAX;
            result |=
                over_channel_max(level_in(channel, under) * (CHANNEL_MAX - mixer->alpha) + rest)
                << channel->shift;
        }
        return result;
    }
    UNROLLED
    for (size_t i = 0; i < 3; i++) {
        const struct channel *channel = &mixer->channels[i];
        result |= level_of_value(channel, value_by_alpha(mixer, channel, under)) << channel->shift;
    }
    return result;
}

VECTOR_INLINE floats light_of_value(const struct mixer *mixer, words value)
{
    const float *table = mixer->tables->light_of_level;
    floats place = floats_of(value) / CHANNEL_MAX * MIX_TABLE_STEPS;
    words index = words_truncated(place);
    floats low = floats_look_up(table, MIX_TABLE_STEPS + 1, index);
    return low + (floats_look_up(table + 1, MIX_TABLE_STEPS + 1, index) - low) *
                     (place - floats_of(index));
}

/*
 * A fitted curve comes within half a level, so the answer is this level or the next, and one
 * threshold settles which.
 */
VECTOR_INLINE words guess_level(bool is_shallow, float top, floats light)
{
    floats root = floats_root(light);
    floats curve;
    if (is_shallow)
        curve = (root * (0.2170915F * top) - 0.5408276F * top) * light +
                (root * (1.3576038F * top) - 0.0319777F * top);
    else
        curve =
            (((root * 0.5177553F - 1.6249318F) * light + (root * 2.0328879F - 1.4033396F)) * light +
             (root * 1.5180691F - 0.040117F)) *
            top;
    return words_truncated(
        (floats)words_choose(light < 0.0031308F, (words)(light * (12.92F * top)), (words)curve));
}

enum blend_kind {
    BLEND_BYTES, /* the usual case: opaque, no xor, and 8 bits a channel */
    BLEND_OPAQUE,
    BLEND_TRANSLUCENT,
};

/* The light or the threshold of a level in each channel. */
VECTOR_INLINE void look_up_levels(enum blend_kind kind, const struct mixer *mixer, bool is_light,
                                  const words levels[3], floats found[3])
{
    (void)kind;
#ifdef HAS_MASKS
    if (kind == BLEND_BYTES || mixer->channels[0].top == UINT8_MAX) {
        look_up_planes(is_light ? &mixer->tables->light_planes : &mixer->tables->threshold_planes,
                       levels, found);
        return;
    }
#endif
    UNROLLED
    for (size_t i = 0; i < 3; i++) {
        const struct channel *channel = &mixer->channels[i];
        found[i] = floats_look_up(is_light ? channel->table->light : channel->table->threshold,
                                  channel->top + 1, levels[i]);
    }
}

VECTOR_INLINE void find_light(enum blend_kind kind, const struct mixer *mixer, words pixels,
                              floats light[3])
{
    const struct channel *channels = mixer->channels;
    words levels[] = {level_in(&channels[0], pixels), level_in(&channels[1], pixels),
                      level_in(&channels[2], pixels)};
    look_up_levels(kind, mixer, true, levels, light);
}

/* A vector of pixels, part of the way through being mixed. */
struct mixture {
    floats light[3];
    words levels[3]; /* each is right, or one too low */
};

VECTOR_INLINE void start_mixture(enum blend_kind kind, const struct mixer *mixer, words under,
                                 floats share, struct mixture *mixture)
{
    floats light[3];
    floats over[3];
    share = (floats)words_choose(share >= 1, (words){0}, (words)share);
    find_light(kind, mixer, under, light);
    if (kind == BLEND_OPAQUE && mixer->is_xor)
        find_light(kind, mixer, under ^ mixer->flips, over);
    UNROLLED
    for (size_t i = 0; i < 3; i++) {
        const struct channel *channel = &mixer->channels[i];
        if (kind == BLEND_TRANSLUCENT)
            over[i] = light_of_value(mixer, value_by_alpha(mixer, channel, under));
        else if (kind == BLEND_BYTES || !mixer->is_xor)
            over[i] = channel->light - (floats){0};
        mixture->light[i] = light[i] * (1 - share) + over[i] * share;
    }
}

VECTOR_INLINE words finish_mixture(enum blend_kind kind, const struct mixer *mixer, words under,
                                   floats share, const struct mixture *mixture)
{
    floats thresholds[3];
    look_up_levels(kind, mixer, false, mixture->levels, thresholds);
    words result = (words){0} + mixer->alpha_bits;
    UNROLLED
    for (size_t i = 0; i < 3; i++)
        result |= (mixture->levels[i] - (words)(mixture->light[i] >= thresholds[i]))
                  << mixer->channels[i].shift;
    words whole = kind == BLEND_TRANSLUCENT || (kind == BLEND_OPAQUE && mixer->is_xor)
                      ? mix_whole(mixer, under)
                      : (words){0} + mixer->pixel;
    return words_choose(share >= 1, whole, result);
}

/* Lanes past the end are 0, as some processors are slow on the floats that could lie there. */
VECTOR_INLINE floats shares_from(const float *shares, size_t first, size_t count)
{
    return (floats)(words_load(shares + first) &
                    (words)((ints)words_counting() < (int32_t)(count - first)));
}

/* In three loops, as one long chain of steps would stall the processor. */
VECTOR_INLINE void mix_list(enum blend_kind kind, const struct mixer *mixer, uint32_t *pixels,
                            const float *shares, size_t count)
{
    struct mixture mixtures[PIXEL_BATCH / LANES];
    struct mixture *mixture = mixtures;
    for (size_t i = 0; i < count; i += LANES) {
        /* Otherwise the compiler first copies every table to the stack. */
        __asm__ volatile("" ::: "memory");
        start_mixture(kind, mixer, words_load(pixels + i), shares_from(shares, i, count),
                      mixture++);
    }
    const struct mixture *end = mixture;
    for (mixture = mixtures; mixture < end; mixture++) {
        UNROLLED
        for (size_t i = 0; i < 3; i++)
            mixture->levels[i] = guess_level(
                kind == BLEND_BYTES,
                kind == BLEND_BYTES ? UINT8_MAX : (float)mixer->channels[i].top, mixture->light[i]);
    }
    mixture = mixtures;
    for (size_t i = 0; i < count; i += LANES) {
        __asm__ volatile("" ::: "memory");
        words_store(pixels + i, finish_mixture(kind, mixer, words_load(pixels + i),
                                               (floats)words_load(shares + i), mixture++));
    }
}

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

VECTOR_FUNCTION void store_wide_rows(uint8_t *first, size_t bytes, size_t rows, ptrdiff_t pitch,
                                     uint32_t word)
{
    for (ptrdiff_t row = 0; row < (ptrdiff_t)rows; row++) {
        uint8_t *start = first + row * pitch;
        uint8_t *last = start + bytes - VECTOR_BYTES;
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
