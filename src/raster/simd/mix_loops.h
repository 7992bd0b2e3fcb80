/* Mixing a paint into vectors of pixels, by its alpha and by their coverage, for each level. */
#pragma once

#include "../paint/mix.h"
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
