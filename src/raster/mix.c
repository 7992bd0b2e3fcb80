#include "mix.h"

#include <math.h>
#include <pthread.h>

enum {
    TABLE_STEPS = 1024,
};

/* The way back is indexed by the square root of the light, which makes it nearly straight. */
static float light_of_level[TABLE_STEPS + 2];
static float level_of_root[TABLE_STEPS + 2];
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

/* The sRGB transfer function and its inverse. */
static void make_tables(void)
{
    for (size_t i = 0; i < ARRAY_LENGTH(light_of_level); i++) {
        double level = (double)i / TABLE_STEPS;
        double light = level * level;
        light_of_level[i] =
            (float)(level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
        level_of_root[i] =
            (float)(light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055);
    }
}

static float look_up(const float *table, float share)
{
    float place = share * TABLE_STEPS;
    int32_t index = (int32_t)place;
    return table[index] + (table[index + 1] - table[index]) * (place - (float)index);
}

static uint16_t channel_by_coverage(uint16_t under, uint16_t over, float coverage)
{
    if (under == over)
        return under;
    float light = look_up(light_of_level, (float)under / CHANNEL_MAX) * (1 - coverage) +
                  look_up(light_of_level, (float)over / CHANNEL_MAX) * coverage;
    float level = look_up(level_of_root, sqrtf(light)) * CHANNEL_MAX + 0.5F;
    return (uint16_t)min32((int32_t)level, CHANNEL_MAX);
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
