/* Two ways to mix colours. Both ignore the colours' own alpha. */
#pragma once

#include "raster/pixel.h"

enum {
    MIX_TABLE_STEPS = 1024,
    BITS_OF_ONE = 0x3f800000, /* as a float */
};

/* On the sRGB values, as CSS does. */
struct color mix_by_alpha(struct color under, struct color over, uint16_t alpha);
/* In linear light. Coverage is from 0 to 1. */
struct color mix_by_coverage(struct color under, struct color over, float coverage);

/* The results of mix_by_coverage() for channels of one depth, in a form that vectors can use. */
struct depth_table {
    float light[1 << DEPTH_LIMIT];     /* of each level */
    float threshold[1 << DEPTH_LIMIT]; /* the least light that gives a higher level */
};

/* 256 floats, with each of their bytes in a table of its own. */
struct byte_planes {
    _Alignas(64) uint8_t bytes[sizeof(float)][256];
};

struct mix_tables {
    struct byte_planes light_planes, threshold_planes; /* of 8-bit channels */
    /* Evenly spaced from 0 to 1, to interpolate in. */
    float light_of_level[MIX_TABLE_STEPS + 2];
    uint32_t byte_steps[(BITS_OF_ONE >> 16) + 1];        /* for mix_byte_of() */
    const struct depth_table *of_depth[DEPTH_LIMIT + 1]; /* for those that formats have */
};

const struct mix_tables *mix_tables(void);

/*
 * The 8-bit level of a light, from the bits of its float. Floats that share their high 16 bits
 * span at most one threshold, so their entry is made to carry into the next level just there.
 */
static inline uint32_t mix_byte_of(const struct mix_tables *tables, uint32_t bits)
{
    return (tables->byte_steps[bits >> 16] + bits) >> 16;
}

static inline float mix_look_up(const float *table, float share)
{
    float place = share * MIX_TABLE_STEPS;
    int32_t index = (int32_t)place;
    return table[index] + (table[index + 1] - table[index]) * (place - (float)index);
}

static inline float mix_light(const struct mix_tables *tables, uint16_t value)
{
    return mix_look_up(tables->light_of_level, (float)value / CHANNEL_MAX);
}
