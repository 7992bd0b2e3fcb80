#include "api.h"

#include <errno.h>

#include "neutral.h"

struct atomic_request {
    int fd;
    drmModeAtomicReq *drm;
    uint32_t blobs[2 * OUTPUT_LIMIT]; /* a mode and HDR metadata for each */
    size_t blob_count;
    int status; /* the first failure */
};

static struct atomic_request request_begin(int fd)
{
    drmModeAtomicReq *drm = drmModeAtomicAlloc();
    return (struct atomic_request){.fd = fd, .drm = drm, .status = drm ? 0 : -ENOMEM};
}

static void note(struct atomic_request *request, int status)
{
    if (status < 0 && request->status == 0)
        request->status = status;
}

static void add(struct atomic_request *request, uint32_t object, uint32_t property, uint64_t value)
{
    if (request->status == 0 && property)
        note(request, drmModeAtomicAddProperty(request->drm, object, property, value));
}

static void add_named(struct atomic_request *request, const struct properties *properties,
                      const char *name, uint64_t value)
{
    add(request, properties->object, property_id(properties_find(properties, name)), value);
}

static uint32_t add_blob(struct atomic_request *request, const void *data, size_t size)
{
    uint32_t blob = 0;
    note(request, drmModeCreatePropertyBlob(request->fd, data, size, &blob));
    if (blob)
        request->blobs[request->blob_count++] = blob;
    return blob;
}

static int request_send(const struct atomic_request *request, uint32_t flags, void *event_data)
{
    return request->status ? request->status
                           : drmModeAtomicCommit(request->fd, request->drm, flags, event_data);
}

/* The kernel keeps the blobs that it has put to use. */
static void request_end(struct atomic_request *request)
{
    for (size_t i = 0; i < request->blob_count; i++)
        drmModeDestroyPropertyBlob(request->fd, request->blobs[i]);
    drmModeAtomicFree(request->drm);
}

/* Here, and for CRTCs and planes, the route is NULL for an object that is to be off. */
static void add_connector(struct atomic_request *request, const struct properties *connector,
                          const struct route *route)
{
    add_named(request, connector, "CRTC_ID", route ? route->crtc : 0);
    if (route)
        add_named(request, connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
    for (size_t i = 0; route && i < route->setting_count; i++) {
        const struct property *property = properties_find(connector, route->settings[i].name.text);
        if (property)
            add(request, connector->object, property_id(property),
                route_value_for(route, property));
    }
}

static void add_crtc(struct atomic_request *request, const struct properties *crtc,
                     const struct route *route)
{
    add_named(request, crtc, "ACTIVE", route && !route->is_asleep);
    add_named(request, crtc, "MODE_ID",
              route ? add_blob(request, &route->mode, sizeof route->mode) : 0);
}

static void add_plane(struct atomic_request *request, const struct properties *plane,
                      const struct route *route)
{
    add_named(request, plane, "CRTC_ID", route ? route->crtc : 0);
    add_named(request, plane, "FB_ID", route ? route->framebuffer : 0);
    if (!route)
        return;
    add_named(request, plane, "CRTC_X", 0);
    add_named(request, plane, "CRTC_Y", 0);
    add_named(request, plane, "CRTC_W", route->mode.hdisplay);
    add_named(request, plane, "CRTC_H", route->mode.vdisplay);
    /* In 16.16 fixed point. */
    add_named(request, plane, "SRC_X", 0);
    add_named(request, plane, "SRC_Y", 0);
    add_named(request, plane, "SRC_W", (uint64_t)route->mode.hdisplay << 16);
    add_named(request, plane, "SRC_H", (uint64_t)route->mode.vdisplay << 16);
}

static void add_object(struct atomic_request *request, const struct card_state *state,
                       uint32_t object, uint32_t type)
{
    const struct route *route = route_through(state, object);
    struct setting neutral[NEUTRAL_LIMIT];
    struct properties properties;
    properties_read(&properties, request->fd, object, type);
    if (type == DRM_MODE_OBJECT_CONNECTOR)
        add_connector(request, &properties, route);
    else if (type == DRM_MODE_OBJECT_CRTC)
        add_crtc(request, &properties, route);
    else
        add_plane(request, &properties, route);
    size_t count = route ? neutral_settings(&properties, neutral) : 0;
    uint32_t blob = 0;
    if (route)
        note(request, neutral_add_signal(neutral, count, &route->signal, request->fd, &blob));
    if (blob)
        request->blobs[request->blob_count++] = blob;
    for (size_t i = 0; i < count; i++)
        add(request, object, property_id(neutral[i].property), neutral[i].value);
    properties_free(&properties);
}

static int send_state(int fd, const struct card_state *state, uint32_t flags)
{
    struct atomic_request request = request_begin(fd);
    drmModeRes *resources = drmModeGetResources(fd);
    drmModePlaneRes *planes = resources ? drmModeGetPlaneResources(fd) : NULL;
    if (!planes)
        note(&request, -errno);
    for (int i = 0; planes && i < resources->count_connectors; i++)
        add_object(&request, state, resources->connectors[i], DRM_MODE_OBJECT_CONNECTOR);
    for (int i = 0; planes && i < resources->count_crtcs; i++)
        add_object(&request, state, resources->crtcs[i], DRM_MODE_OBJECT_CRTC);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++)
        add_object(&request, state, planes->planes[i], DRM_MODE_OBJECT_PLANE);
    drmModeFreePlaneResources(planes);
    drmModeFreeResources(resources);
    int status = request_send(&request, flags | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
    request_end(&request);
    return status;
}

static int test(int fd, const struct card_state *state)
{
    return send_state(fd, state, DRM_MODE_ATOMIC_TEST_ONLY);
}

static int commit(int fd, const struct card_state *state)
{
    return send_state(fd, state, 0);
}

static int flip(int fd, struct flip *flip)
{
    const struct plane *plane = &flip->route.plane;
    struct drm_mode_rect clips[DAMAGE_BOXES];
    for (size_t i = 0; i < flip->damage.count; i++) {
        struct box box = flip->damage.boxes[i];
        clips[i] = (struct drm_mode_rect){box.x0, box.y0, box.x1 + 1, box.y1 + 1};
    }
    struct atomic_request request = request_begin(fd);
    add(&request, plane->id, plane->framebuffer_property, flip->route.framebuffer);
    if (plane->damage_property)
        add(&request, plane->id, plane->damage_property,
            add_blob(&request, clips, flip->damage.count * sizeof *clips));
    int status = request_send(&request, DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK,
                              flip->event_data);
    /* Another commit, such as the cursor's, is under way. A blocking one queues behind it. */
    if (status == -EBUSY)
        status = request_send(&request, DRM_MODE_PAGE_FLIP_EVENT, flip->event_data);
    request_end(&request);
    flip->event_follows = status == 0;
    return status;
}

const struct kms_api *atomic_api(int fd)
{
    static const struct kms_api api = {"atomic", test, commit, flip};
    if (drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) != 0)
        return NULL;
    /* Atomic calls turn on aspect ratios too, which would list a television's modes twice. */
    drmSetClientCap(fd, DRM_CLIENT_CAP_ASPECT_RATIO, 0);
    return &api;
}
