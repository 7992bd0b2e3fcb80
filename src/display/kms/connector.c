#include "connector.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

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

static drmModePropertyBlobRes *read_blob(const struct connector *connector, int fd,
                                         const char *name)
{
    uint64_t blob = property_value(properties_find(&connector->properties, name));
    return blob ? drmModeGetPropertyBlob(fd, (uint32_t)blob) : NULL;
}

static void find_folder(struct connector *connector, int fd)
{
    struct stat node = {0};
    char card[40];
    fstat(fd, &node);
    snprintf(card, sizeof card, "/sys/dev/char/%u:%u", major(node.st_rdev), minor(node.st_rdev));
    snprintf(connector->folder, sizeof connector->folder, "%s/card%u-%s", card, minor(node.st_rdev),
             connector->name.text);
    connector->is_destroyed = access(card, F_OK) == 0 && access(connector->folder, F_OK) != 0;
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
    connector->edid = read_blob(connector, fd, "EDID");
    connector->path = read_blob(connector, fd, "PATH");
    connector->is_non_desktop =
        property_value(properties_find(&connector->properties, "non-desktop"));
    find_folder(connector, fd);

    drmModeEncoder *encoder = drmModeGetEncoder(fd, drm->encoder_id);
    connector->crtc = encoder ? encoder->crtc_id : 0;
    drmModeFreeEncoder(encoder);
    drmModeCrtc *crtc = connector->crtc ? drmModeGetCrtc(fd, connector->crtc) : NULL;
    if (crtc && crtc->mode_valid)
        connector->lit_mode = mode_from_drm(&crtc->mode);
    drmModeFreeCrtc(crtc);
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
    drmModeFreePropertyBlob(connector->path);
    drmModeFreeConnector(connector->drm);
    free(connector->modes);
    free(connector);
}

bool connector_has_gone(const struct connector *connector, int fd)
{
    /* A new connector can get the id of an old one. */
    struct connector *now = connector_read(fd, connector->drm->connector_id, false);
    bool has_gone = !now || now->is_destroyed != connector->is_destroyed ||
                    !same_blob(now->path, connector->path);
    connector_free(now);
    return has_gone;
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

bool same_blob(const drmModePropertyBlobRes *a, const drmModePropertyBlobRes *b)
{
    if (!a || !b)
        return a == b;
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

bool connector_has_same_monitor(const struct connector *old, const struct connector *now)
{
    if (old->edid && !now->edid)
        return true;
    bool same = old->mode_count == now->mode_count && same_blob(old->edid, now->edid);
    for (size_t i = 0; same && i < old->mode_count; i++)
        same = same_timings(&old->drm->modes[i], &now->drm->modes[i]);
    return same;
}

bool connector_has_same_identity(const struct connector *old, const struct connector *now)
{
    return old->edid && now->edid ? same_blob(old->edid, now->edid)
                                  : connector_has_same_monitor(old, now);
}

void connector_recall_edid(struct connector *old, struct connector *now)
{
    if (!old->edid || now->edid)
        return;
    struct mode *modes = now->modes;
    drmModeModeInfo *drm_modes = now->drm->modes;
    now->has_lost_edid = true;
    now->edid = old->edid;
    now->modes = old->modes;
    now->drm->modes = old->drm->modes;
    now->mode_count = old->mode_count;
    old->edid = NULL;
    old->modes = modes;
    old->drm->modes = drm_modes;
    old->mode_count = 0;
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

/* Without an EDID, a mode from the kernel's video= option says more than the driver's guess. */
static bool find_boot_mode(const struct connector *connector, size_t *index)
{
    for (*index = 0; !connector->edid && *index < connector->mode_count; ++*index) {
        if (connector->drm->modes[*index].type & DRM_MODE_TYPE_USERDEF)
            return true;
    }
    return false;
}

bool connector_choose_mode(const struct connector *connector, struct mode_request request,
                           struct chosen_mode *chosen, struct problem *problem)
{
    size_t index;
    if (request.timings.kilohertz) {
        *chosen = mode_with(connector, request.timings);
        return true;
    }
    if ((!request.width && find_boot_mode(connector, &index)) ||
        mode_choose(connector->modes, connector->mode_count, request, &index)) {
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

void probe_card(struct probe *probe, int fd, bool ask_monitors)
{
    drmModeRes *resources = drmModeGetResources(fd);
    *probe = (struct probe){.resources = resources, .error = resources ? 0 : errno};
    for (int i = 0; resources && i < min32(resources->count_connectors, CONNECTOR_LIMIT); i++) {
        struct connector *connector = connector_read(fd, resources->connectors[i], ask_monitors);
        if (connector)
            probe->connectors[probe->count++] = connector;
    }
}

void probe_free(struct probe *probe)
{
    for (size_t i = 0; i < probe->count; i++)
        connector_free(probe->connectors[i]);
    drmModeFreeResources(probe->resources);
    *probe = (struct probe){0};
}

static bool is_candidate(const struct connector *connector, const char *name)
{
    return name ? connector_is_named(connector, name) : !connector->is_non_desktop;
}

enum monitor_presence probe_presence(const struct probe *probe, const char *name)
{
    enum monitor_presence most = MONITOR_ABSENT;
    for (size_t i = 0; i < probe->count; i++) {
        const struct connector *connector = probe->connectors[i];
        if (is_candidate(connector, name) && connector_presence(connector) > most)
            most = connector_presence(connector);
    }
    return most;
}

bool probe_wants(const struct probe *probe, const struct connector *connector, const char *name)
{
    enum monitor_presence presence = connector_presence(connector);
    return is_candidate(connector, name) && presence != MONITOR_ABSENT &&
           presence == probe_presence(probe, name);
}
