#include "connector.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "../mode.h"

static struct mode mode_from_drm(const drmModeModeInfo *info)
{
    struct mode mode = mode_from_timings(
        (struct timings){info->clock,
                         {info->hdisplay, info->hsync_start, info->hsync_end, info->htotal},
                         {info->vdisplay, info->vsync_start, info->vsync_end, info->vtotal},
                         info->hskew,
                         info->vscan,
                         info->flags});
    mode.preferred = (info->type & DRM_MODE_TYPE_PREFERRED) != 0;
    return mode;
}

static drmModeModeInfo mode_to_drm(const struct mode *mode)
{
    const struct timings *timings = &mode->timings;
    drmModeModeInfo info = {.clock = timings->kilohertz,
                            .hdisplay = timings->horizontal.visible,
                            .hsync_start = timings->horizontal.sync_start,
                            .hsync_end = timings->horizontal.sync_end,
                            .htotal = timings->horizontal.total,
                            .hskew = timings->hskew,
                            .vdisplay = timings->vertical.visible,
                            .vsync_start = timings->vertical.sync_start,
                            .vsync_end = timings->vertical.sync_end,
                            .vtotal = timings->vertical.total,
                            .vscan = timings->vscan,
                            .vrefresh = (uint32_t)lround(mode_hertz(mode)),
                            .flags = timings->flags,
                            .type = DRM_MODE_TYPE_USERDEF};
    snprintf(info.name, sizeof info.name, "%dx%d%s", info.hdisplay, info.vdisplay,
             mode->interlaced ? "i" : "");
    return info;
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
    mode_number_all(connector->modes, connector->mode_count);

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

bool connector_has_same_identity(const struct connector *a, const struct connector *b)
{
    return a->edid ? same_edid(a->edid, b->edid) : connector_has_same_monitor(a, b);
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

static struct chosen_mode listed_mode(const struct connector *connector, size_t index)
{
    return (struct chosen_mode){connector->modes[index], connector->drm->modes[index]};
}

static struct chosen_mode mode_with(const struct connector *connector, struct timings timings)
{
    for (size_t i = 0; i < connector->mode_count; i++) {
        if (memcmp(&connector->modes[i].timings, &timings, sizeof timings) == 0)
            return listed_mode(connector, i);
    }
    struct mode custom = mode_from_timings(timings);
    return (struct chosen_mode){custom, mode_to_drm(&custom)};
}

bool connector_choose_mode(const struct connector *connector, struct mode_request request,
                           struct chosen_mode *chosen, struct problem *problem)
{
    size_t index;
    if (request.timings.kilohertz) {
        *chosen = mode_with(connector, request.timings);
        return true;
    }
    if (mode_choose(connector->modes, connector->mode_count, request, &index)) {
        *chosen = listed_mode(connector, index);
        return true;
    }
    problem_set(problem, "%s has no mode %dx%d%s", connector->name.text, request.width,
                request.height, request.interlaced ? "i" : "");
    if (request.millihertz)
        problem_append(problem, "@%g", request.millihertz / 1000.0);
    if (request.number)
        problem_append(problem, "#%u", request.number);
    return problem_append(problem, "; the modes command and kmsdrawd --list show what it has");
}
