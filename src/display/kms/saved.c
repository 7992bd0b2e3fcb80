#include "saved.h"

#include <stdlib.h>

#include "neutral.h"
#include "probe.h"

struct saved_crtc {
    struct saved_crtc *next;
    drmModeCrtc *drm;
    uint32_t connectors[CONNECTOR_LIMIT];
    int connector_count;
};

/* One property, or with property 0 a CRTC's ramp. */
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
    struct setting neutral[NEUTRAL_LIMIT];
    struct properties properties;
    properties_read(&properties, fd, object, type);
    size_t count = neutral_settings(&properties, neutral);
    for (size_t i = 0; i < count; i++) {
        const struct property *found = neutral[i].property;
        struct saved_color color = {.object = object,
                                    .object_type = type,
                                    .property = property_id(found),
                                    .value = found->value};
        if (found->value == neutral[i].value)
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

/* Legacy calls serve every driver, and one that fails, as its framebuffer has gone, spoils no
 * other. */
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
