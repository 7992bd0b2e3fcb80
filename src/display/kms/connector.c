#include "connector.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "../mode.h"

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static struct mode mode_from_drm(const drmModeModeInfo *info)
{
    uint64_t pixels =
        (uint64_t)info->clock * 1000 * (info->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1);
    uint64_t each = (uint64_t)info->htotal * info->vtotal *
                    (info->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) * (info->vscan ? info->vscan : 1);
    /* Panels on SPI and the like have no timings, or a token pixel clock of 1 kHz. */
    if (!each || pixels < each) {
        pixels = 60;
        each = 1;
    }
    uint64_t divisor = common_divisor(pixels, each);
    while (pixels / divisor > UINT32_MAX)
        divisor *= 2;
    return (struct mode){info->hdisplay, info->vdisplay, (uint32_t)(pixels / divisor),
                         (uint32_t)((each + divisor - 1) / divisor),
                         (info->type & DRM_MODE_TYPE_PREFERRED) != 0};
}

static void read_details(struct connector *connector, int fd)
{
    const drmModeConnector *drm = connector->drm;
    const char *type = drmModeGetConnectorTypeName(drm->connector_type);
    snprintf(connector->name.text, sizeof connector->name.text, "%s-%u", type ? type : "Unknown",
             drm->connector_type_id);
    connector->mode_count = (size_t)drm->count_modes;
    for (size_t i = 0; i < connector->mode_count; i++)
        connector->modes[i] = mode_from_drm(&drm->modes[i]);

    properties_read(&connector->properties, fd, drm->connector_id, DRM_MODE_OBJECT_CONNECTOR);
    uint64_t edid = property_value(properties_find(&connector->properties, "EDID"));
    connector->edid = edid ? drmModeGetPropertyBlob(fd, (uint32_t)edid) : NULL;

    drmModeEncoder *encoder = drmModeGetEncoder(fd, drm->encoder_id);
    connector->crtc = encoder ? encoder->crtc_id : 0;
    drmModeFreeEncoder(encoder);
    connector->possible_crtcs = drmModeConnectorGetPossibleCrtcs(fd, drm);
}

struct connector *connector_read(int fd, uint32_t id, bool probe)
{
    struct connector *connector = calloc(1, sizeof *connector);
    if (!connector)
        return NULL;
    connector->drm = probe ? drmModeGetConnector(fd, id) : drmModeGetConnectorCurrent(fd, id);
    if (connector->drm)
        connector->modes = calloc((size_t)connector->drm->count_modes + 1, sizeof(struct mode));
    if (!connector->modes) {
        connector_free(connector);
        return NULL;
    }
    read_details(connector, fd);
    return connector;
}

void connector_free(struct connector *connector)
{
    if (!connector)
        return;
    properties_free(&connector->properties);
    drmModeFreePropertyBlob(connector->edid);
    drmModeFreeConnector(connector->drm);
    free(connector->modes);
    free(connector);
}

bool connector_is_named(const struct connector *connector, const char *name)
{
    return !name || strcasecmp(name, connector->name.text) == 0;
}

enum monitor_presence connector_presence(const struct connector *connector)
{
    if (connector->mode_count == 0 || connector->drm->connection == DRM_MODE_DISCONNECTED)
        return MONITOR_ABSENT;
    return connector->drm->connection == DRM_MODE_CONNECTED ? MONITOR_PRESENT : MONITOR_POSSIBLE;
}

bool same_timings(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
    /* The type says only whether it is preferred. */
    return memcmp(a, b, offsetof(drmModeModeInfo, type)) == 0;
}

static bool same_edid(const drmModePropertyBlobRes *a, const drmModePropertyBlobRes *b)
{
    if (!a || !b)
        return a == b;
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

bool connector_has_same_monitor(const struct connector *a, const struct connector *b)
{
    bool same = a->mode_count == b->mode_count && same_edid(a->edid, b->edid);
    for (size_t i = 0; same && i < a->mode_count; i++)
        same = same_timings(&a->drm->modes[i], &b->drm->modes[i]);
    return same;
}

enum rotation connector_rotation(const struct connector *connector)
{
    static const char *const mountings[] = {
        [ROTATE_90] = "Right Side Up", [ROTATE_180] = "Upside Down", [ROTATE_270] = "Left Side Up"};
    struct short_name mounting =
        property_label(properties_find(&connector->properties, "panel orientation"));
    for (enum rotation rotation = ROTATE_90; rotation <= ROTATE_270; rotation++) {
        if (strcmp(mounting.text, mountings[rotation]) == 0)
            return rotation;
    }
    return ROTATE_0;
}

bool connector_choose_mode(const struct connector *connector, struct mode_request request,
                           size_t *index, struct problem *problem)
{
    if (mode_choose(connector->modes, connector->mode_count, request, index))
        return true;
    problem_set(problem, "%s has no mode %dx%d", connector->name.text, request.width,
                request.height);
    if (request.millihertz)
        problem_append(problem, "@%g", request.millihertz / 1000.0);
    return problem_append(problem, "; the modes command and kmsdrawd --list show what it has");
}
