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
    /* A plane's. The console may have left a rotation, and our pictures are drawn turned. */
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

/* Where a CRTC has a gamma or degamma property, the kernel keeps the legacy table in it. */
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

struct saved_crtc {
    struct saved_crtc *next;
    drmModeCrtc *drm;
    uint32_t connectors[CONNECTOR_LIMIT];
    int connector_count;
};

/* One property's value, or a CRTC's ramp if `property` is 0. */
struct saved_color {
    struct saved_color *next;
    uint32_t object, object_type, property;
    uint64_t value;
    drmModePropertyBlobRes *blob; /* a copy, as the blob itself ends with its last use */
    struct ramp ramp;
};

static void save_crtc(struct saved *saved, int fd, uint32_t id, const struct probe *probe)
{
    drmModeCrtc *drm = drmModeGetCrtc(fd, id);
    struct saved_crtc *crtc =
        drm && drm->mode_valid && drm->buffer_id ? malloc(sizeof *crtc) : NULL;
    if (!crtc) {
        drmModeFreeCrtc(drm);
        return;
    }
    *crtc = (struct saved_crtc){.next = saved->crtcs, .drm = drm};
    for (size_t i = 0; i < probe->count; i++) {
        if (probe->connectors[i]->crtc == id)
            crtc->connectors[crtc->connector_count++] = probe->connectors[i]->drm->connector_id;
    }
    saved->crtcs = crtc;
}

static void save_crtcs(struct saved *saved, int fd)
{
    struct probe probe;
    probe_card(&probe, fd, false);
    for (int i = 0; probe.resources && i < probe.resources->count_crtcs; i++)
        save_crtc(saved, fd, probe.resources->crtcs[i], &probe);
    probe_free(&probe);
    saved->has_crtcs = true;
}

static void free_contents(const struct saved_color *color)
{
    drmModeFreePropertyBlob(color->blob);
    free(color->ramp.levels);
}

/* Takes over the contents, which replace any that were saved for the same property. */
static void keep(struct saved *saved, struct saved_color color)
{
    struct saved_color *old = saved->colors;
    while (old && (old->object != color.object || old->property != color.property))
        old = old->next;
    struct saved_color *place = old ? old : malloc(sizeof *place);
    if (!place) {
        free_contents(&color);
        return;
    }
    struct saved_color replaced = old ? *old : (struct saved_color){.next = saved->colors};
    color.next = replaced.next;
    *place = color;
    if (!old)
        saved->colors = place;
    free_contents(&replaced);
}

static void save_settings(struct saved *saved, int fd, uint32_t object, uint32_t type)
{
    struct setting settings[NEUTRAL_LIMIT];
    struct properties properties;
    properties_read(&properties, fd, object, type);
    size_t count = neutral_settings(&properties, settings);
    for (size_t i = 0; i < count; i++) {
        const struct property *found = settings[i].property;
        struct saved_color color = {.object = object,
                                    .object_type = type,
                                    .property = property_id(found),
                                    .value = found->value};
        if (found->value == settings[i].value)
            continue;
        if (found->definition->flags & DRM_MODE_PROP_BLOB)
            color.blob = drmModeGetPropertyBlob(fd, (uint32_t)found->value);
        keep(saved, color);
    }
    properties_free(&properties);
}

static void save_ramp(struct saved *saved, int fd, uint32_t crtc)
{
    struct ramp ramp = ramp_read(fd, crtc);
    if (ramp_make_neutral(ramp))
        keep(saved, (struct saved_color){.object = crtc, .ramp = ramp_read(fd, crtc)});
    free(ramp.levels);
}

void saved_add(struct saved *saved, int fd, const struct card_state *state)
{
    if (!saved->has_crtcs)
        save_crtcs(saved, fd);
    for (size_t i = 0; i < state->count; i++) {
        const struct route *route = state->routes[i];
        if (!route->has_signalled)
            save_settings(saved, fd, route->connector, DRM_MODE_OBJECT_CONNECTOR);
        save_settings(saved, fd, route->crtc, DRM_MODE_OBJECT_CRTC);
        save_settings(saved, fd, route->plane.id, DRM_MODE_OBJECT_PLANE);
        save_ramp(saved, fd, route->crtc);
    }
}

static void restore_color(const struct saved_color *color, int fd)
{
    uint32_t blob = 0;
    if (color->blob)
        drmModeCreatePropertyBlob(fd, color->blob->data, color->blob->length, &blob);
    if (color->property) {
        drmModeObjectSetProperty(fd, color->object, color->object_type, color->property,
                                 color->blob ? blob : color->value);
    }
    if (blob)
        drmModeDestroyPropertyBlob(fd, blob);
    ramp_write(fd, color->object, color->ramp);
}

/* By legacy calls, so that a CRTC whose old framebuffer has gone does not fail the others. */
void saved_restore(const struct saved *saved, int fd)
{
    for (struct saved_crtc *crtc = saved->crtcs; crtc; crtc = crtc->next) {
        drmModeCrtc *drm = crtc->drm;
        drmModeSetCrtc(fd, drm->crtc_id, drm->buffer_id, drm->x, drm->y, crtc->connectors,
                       crtc->connector_count, &drm->mode);
    }
    for (const struct saved_color *color = saved->colors; color; color = color->next)
        restore_color(color, fd);
}

void saved_free(struct saved *saved)
{
    for (struct saved_crtc *crtc = saved->crtcs, *next; crtc; crtc = next) {
        next = crtc->next;
        drmModeFreeCrtc(crtc->drm);
        free(crtc);
    }
    for (struct saved_color *color = saved->colors, *next; color; color = next) {
        next = color->next;
        free_contents(color);
        free(color);
    }
    *saved = (struct saved){0};
}
