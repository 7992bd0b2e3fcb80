#include "neutral.h"

#include <stdlib.h>
#include <string.h>

#include "connector.h"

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
    {METADATA_PROPERTY, NULL, 0},
    {COLORSPACE_PROPERTY, "Default", 0},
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

/* CTA-861's static metadata of type 1. Both of its type fields are 0. */
static void describe_hdr(const struct video_signal *signal, struct hdr_output_metadata *metadata)
{
    enum {
        EOTF_PQ = 2,
        EOTF_HLG = 3,
        D65_X = 15635,
        D65_Y = 16450
    };
    /* Red, green and blue, as x and y in steps of 0.00002. */
    static const uint16_t primaries[PRIMARIES_COUNT][3][2] = {
        [PRIMARIES_BT2020] = {{35400, 14600}, {8500, 39850}, {6550, 2300}},
        [PRIMARIES_P3] = {{34000, 16000}, {13250, 34500}, {7500, 3000}}};
    struct hdr_metadata_infoframe *frame = &metadata->hdmi_metadata_type1;
    /* The kernel compares blobs as bytes, padding included. */
    memset(metadata, 0, sizeof *metadata);
    frame->eotf = signal->kind == SIGNAL_HLG ? EOTF_HLG : EOTF_PQ;
    memcpy(frame->display_primaries, primaries[signal->primaries], sizeof frame->display_primaries);
    frame->white_point.x = D65_X;
    frame->white_point.y = D65_Y;
    frame->max_display_mastering_luminance = signal->max;
    frame->min_display_mastering_luminance = signal->min;
    frame->max_cll = signal->cll;
    frame->max_fall = signal->fall;
}

/* A blob that has the right bytes is kept, as a new one can make a driver set the mode again. */
static int add_metadata(struct setting *setting, const struct video_signal *signal, int fd,
                        uint32_t *blob)
{
    struct hdr_output_metadata metadata;
    describe_hdr(signal, &metadata);
    drmModePropertyBlobRes *old = drmModeGetPropertyBlob(fd, (uint32_t)setting->property->value);
    bool is_same = same_blob(old, &(drmModePropertyBlobRes){0, sizeof metadata, &metadata});
    drmModeFreePropertyBlob(old);
    int status = is_same ? 0 : drmModeCreatePropertyBlob(fd, &metadata, sizeof metadata, blob);
    setting->value = is_same ? setting->property->value : *blob;
    return status;
}

int neutral_add_signal(struct setting settings[], size_t count, const struct video_signal *signal,
                       int fd, uint32_t *blob)
{
    int status = 0;
    for (size_t i = 0; i < count && signal->kind != SIGNAL_SDR; i++) {
        const char *name = settings[i].property->definition->name;
        if (strcmp(name, COLORSPACE_PROPERTY) == 0)
            property_choice(settings[i].property, BT2020_LABEL, &settings[i].value);
        else if (strcmp(name, METADATA_PROPERTY) == 0 && signal_is_hdr(signal))
            status = add_metadata(&settings[i], signal, fd, blob);
    }
    return status;
}

int neutral_set(int fd, uint32_t object, uint32_t type, const struct video_signal *signal)
{
    struct setting settings[NEUTRAL_LIMIT];
    struct properties properties;
    uint32_t blob = 0;
    properties_read(&properties, fd, object, type);
    size_t count = neutral_settings(&properties, settings);
    int status = neutral_add_signal(settings, count, signal, fd, &blob);
    for (size_t i = 0; i < count && status == 0; i++) {
        if (settings[i].property->value == settings[i].value)
            continue;
        int result = drmModeObjectSetProperty(fd, object, type, property_id(settings[i].property),
                                              settings[i].value);
        status = signal->kind == SIGNAL_SDR ? 0 : result;
    }
    if (blob)
        drmModeDestroyPropertyBlob(fd, blob);
    properties_free(&properties);
    return status;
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
