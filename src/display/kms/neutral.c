#include "neutral.h"

#include <stdlib.h>
#include <string.h>

#include "raster/geometry.h"

static const struct {
    const char *name, *label; /* an enumeration's value goes by its label */
    uint64_t value;
} neutral[] = {
    /* A CRTC's. */
    {"GAMMA_LUT", NULL, 0},
    {"DEGAMMA_LUT", NULL, 0},
    {"CTM", NULL, 0},
    {"VRR_ENABLED", NULL, 0},
    /* A plane's. The console may have had the hardware turn its picture. Ours is drawn turned. */
    {"rotation", NULL, DRM_MODE_ROTATE_0},
    {"alpha", NULL, UINT16_MAX},
    {"pixel blend mode", "Pre-multiplied", 0},
    /* A connector's, which tell the monitor what the levels mean. */
    {"HDR_OUTPUT_METADATA", NULL, 0},
    {"Colorspace", "Default", 0},
};

_Static_assert(ARRAY_LENGTH(neutral) <= NEUTRAL_LIMIT, "room for every setting");

size_t neutral_settings(const struct properties *properties, struct setting settings[NEUTRAL_LIMIT])
{
    size_t count = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(neutral); i++) {
        struct setting setting = {properties_find(properties, neutral[i].name), neutral[i].value};
        if (setting.property && !(setting.property->definition->flags & DRM_MODE_PROP_IMMUTABLE) &&
            (!neutral[i].label ||
             property_choice(setting.property, neutral[i].label, &setting.value)))
            settings[count++] = setting;
    }
    return count;
}

bool neutral_covers(const char *name)
{
    for (size_t i = 0; i < ARRAY_LENGTH(neutral); i++) {
        if (strcmp(neutral[i].name, name) == 0)
            return true;
    }
    return false;
}

/* The kernel keeps a legacy table in one of these where it can. */
static bool has_gamma_property(int fd, uint32_t crtc)
{
    struct properties properties;
    properties_read(&properties, fd, crtc, DRM_MODE_OBJECT_CRTC);
    bool found =
        properties_find(&properties, "GAMMA_LUT") || properties_find(&properties, "DEGAMMA_LUT");
    properties_free(&properties);
    return found;
}

struct ramp ramp_read(int fd, uint32_t crtc)
{
    drmModeCrtc *drm = drmModeGetCrtc(fd, crtc);
    size_t size = drm ? (size_t)drm->gamma_size : 0;
    drmModeFreeCrtc(drm);
    uint16_t *levels =
        size > 1 && !has_gamma_property(fd, crtc) ? calloc(3 * size, sizeof *levels) : NULL;
    if (levels && drmModeCrtcGetGamma(fd, crtc, (uint32_t)size, levels, levels + size,
                                      levels + 2 * size) == 0)
        return (struct ramp){size, levels};
    free(levels);
    return (struct ramp){0};
}

void ramp_write(int fd, uint32_t crtc, struct ramp ramp)
{
    if (ramp.levels) {
        drmModeCrtcSetGamma(fd, crtc, (uint32_t)ramp.size, ramp.levels, ramp.levels + ramp.size,
                            ramp.levels + 2 * ramp.size);
    }
}

bool ramp_make_neutral(struct ramp ramp)
{
    bool changed = false;
    for (size_t i = 0; i < 3 * ramp.size; i++) {
        uint16_t level = (uint16_t)(i % ramp.size * UINT16_MAX / (ramp.size - 1));
        changed |= ramp.levels[i] != level;
        ramp.levels[i] = level;
    }
    return changed;
}
