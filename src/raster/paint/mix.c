#include "mix.h"

#include <math.h>
#include <pthread.h>

static struct mix_tables tables;
static _Alignas(64) struct depth_table depth_tables[DEPTH_LIMIT + 1];
/*
 * From light back to an sRGB level. Indexed by the light's square root, the curve is nearly
 * straight.
 */
static float level_of_root[MIX_TABLE_STEPS + 2];
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

static uint16_t value_of_light(float light)
{
    float level = mix_look_up(level_of_root, sqrtf(light)) * CHANNEL_MAX + 0.5F;
    return (uint16_t)min32((int32_t)level, CHANNEL_MAX);
}

/* More light never gives a lower value, and positive floats are in the order of their bits. */
static float least_light_above(uint32_t level, uint32_t top)
{
    union {
        float light;
        uint32_t bits;
    } low = {0}, high = {1}, middle;
    while (high.bits - low.bits > 1) {
        middle.bits = (low.bits + high.bits) / 2;
        if ((value_of_light(middle.light) * top + CHANNEL_MAX / 2) / CHANNEL_MAX > level)
            high = middle;
        else
            low = middle;
    }
    return high.light;
}

static void split_bytes(struct byte_planes *planes, const float *values)
{
    const uint8_t *bytes = (const uint8_t *)values;
    for (size_t i = 0; i < sizeof planes->bytes; i++)
        planes->bytes[i % sizeof *values][i / sizeof *values] = bytes[i];
}

static void make_depth_table(uint32_t bits)
{
    struct depth_table *table = &depth_tables[bits];
    uint32_t top = (1U << bits) - 1;
    for (uint32_t level = 0; level <= top && !tables.of_depth[bits]; level++) {
        table->light[level] = mix_light(&tables, (uint16_t)((level * CHANNEL_MAX + top / 2) / top));
        table->threshold[level] = level < top ? least_light_above(level, top) : INFINITY;
    }
    tables.of_depth[bits] = table;
}

static void make_byte_steps(const float *thresholds)
{
    uint32_t high = 0;
    for (uint32_t level = 0; level <= UINT8_MAX; level++) {
        uint32_t next;
        memcpy(&next, &thresholds[level], sizeof next);
        for (; high << 16 < next && high < ARRAY_LENGTH(tables.byte_steps); high++)
            tables.byte_steps[high] =
                next >> 16 == high ? ((level + 1) << 16) - next : (level - high) << 16;
    }
}

static void make_tables(void)
{
    /* The sRGB transfer function and its inverse. */
    for (size_t i = 0; i < ARRAY_LENGTH(level_of_root); i++) {
        double level = (double)i / MIX_TABLE_STEPS;
        double light = level * level;
        tables.light_of_level[i] =
            (float)(level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
        level_of_root[i] =
            (float)(light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055);
    }
    for (const struct format_layout *layout = format_layouts;
         layout < format_layouts + FORMAT_COUNT; layout++) {
        make_depth_table(layout->red.bits);
        make_depth_table(layout->green.bits);
        make_depth_table(layout->blue.bits);
    }
    make_byte_steps(tables.of_depth[8]->threshold);
    split_bytes(&tables.light_planes, tables.of_depth[8]->light);
    split_bytes(&tables.threshold_planes, tables.of_depth[8]->threshold);
}

const struct mix_tables *mix_tables(void)
{
    pthread_once(&tables_once, make_tables);
    return &tables;
}

static uint16_t channel_by_coverage(uint16_t under, uint16_t over, float coverage)
{
    if (under == over)
        return under;
    return value_of_light(mix_light(&tables, under) * (1 - coverage) +
                          mix_light(&tables, over) * coverage);
}

struct color mix_by_coverage(struct color under, struct color over, float coverage)
{
    pthread_once(&tables_once, make_tables);
    return (struct color){channel_by_coverage(under.red, over.red, coverage),
                          channel_by_coverage(under.green, over.green, coverage),
                          channel_by_coverage(under.blue, over.blue, coverage), CHANNEL_MAX};
}

static uint16_t channel_by_alpha(uint32_t under, uint32_t over, uint32_t alpha)
{
    return (uint16_t)((under * (CHANNEL_MAX - alpha) + over * alpha + CHANNEL_MAX / 2) /
                      CHANNEL_MAX);
}

struct color mix_by_alpha(struct color under, struct color over, uint16_t alpha)
{
    return (struct color){channel_by_alpha(under.red, over.red, alpha),
                          channel_by_alpha(under.green, over.green, alpha),
                          channel_by_alpha(under.blue, over.blue, alpha), CHANNEL_MAX};
}
