#include "api.h"

#include "connector.h"
#include "neutral.h"

static int set_user_settings(int fd, const struct route *route)
{
    struct properties properties;
    int status = 0;
    properties_read(&properties, fd, route->connector, DRM_MODE_OBJECT_CONNECTOR);
    for (size_t i = 0; i < properties.count && status == 0; i++) {
        const struct property *property = &properties.items[i];
        uint64_t value = route_value_for(route, property);
        if (value != property->value)
            status =
                drmModeConnectorSetProperty(fd, route->connector, property_id(property), value);
    }
    properties_free(&properties);
    return status;
}

static int set_power(int fd, const struct route *route)
{
    struct properties properties;
    uint64_t wanted = route->is_asleep ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON;
    int status = 0;
    properties_read(&properties, fd, route->connector, DRM_MODE_OBJECT_CONNECTOR);
    const struct property *power = properties_find(&properties, "DPMS");
    if (property_value(power) != wanted)
        status = drmModeConnectorSetProperty(fd, route->connector, property_id(power), wanted);
    properties_free(&properties);
    /* Setting the CRTC has woken most monitors already, so a failure to wake is no error. */
    return route->is_asleep ? status : 0;
}

static void turn_off_other_crtcs(int fd, const struct card_state *state)
{
    drmModeRes *resources = drmModeGetResources(fd);
    for (int i = 0; resources && i < resources->count_crtcs; i++) {
        if (!route_through(state, resources->crtcs[i]))
            drmModeSetCrtc(fd, resources->crtcs[i], 0, 0, 0, NULL, 0, NULL);
    }
    drmModeFreeResources(resources);
}

static void turn_off_other_planes(int fd, const struct card_state *state)
{
    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
        if (plane && plane->fb_id && !route_through(state, plane->plane_id))
            drmModeSetPlane(fd, plane->plane_id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
}

static int set_crtc(int fd, struct route route)
{
    return drmModeSetCrtc(fd, route.crtc, route.framebuffer, 0, 0, &route.connector, 1,
                          &route.mode);
}

/* Whether the route's CRTC already drives its connector in its mode. */
static bool is_running(int fd, const struct route *route)
{
    struct connector *connector = connector_read(fd, route->connector, false);
    drmModeCrtc *crtc = drmModeGetCrtc(fd, route->crtc);
    bool is = connector && connector->crtc == route->crtc && crtc && crtc->mode_valid &&
              same_timings(&crtc->mode, &route->mode);
    drmModeFreeCrtc(crtc);
    connector_free(connector);
    return is;
}

static int set_route(int fd, const struct route *route)
{
    neutral_set(fd, route->plane.id, DRM_MODE_OBJECT_PLANE, &SDR_SIGNAL);
    neutral_set(fd, route->crtc, DRM_MODE_OBJECT_CRTC, &SDR_SIGNAL);
    int status = set_user_settings(fd, route);
    if (status == 0)
        status = neutral_set(fd, route->connector, DRM_MODE_OBJECT_CONNECTOR, &route->signal);
    /* Setting a CRTC wakes its monitor, so a sleeping route that is running is left alone. */
    if (status == 0 && !(route->is_asleep && is_running(fd, route)))
        status = set_crtc(fd, *route);
    return status == 0 ? set_power(fd, route) : status;
}

static int commit(int fd, const struct card_state *state)
{
    int statuses[OUTPUT_LIMIT], status = 0;
    turn_off_other_crtcs(fd, state);
    turn_off_other_planes(fd, state);
    for (size_t i = 0; i < state->count; i++)
        statuses[i] = set_route(fd, state->routes[i]);
    /* A route may have lacked only the bandwidth that a later one has now given up. */
    for (size_t i = 0; i < state->count && status == 0; i++)
        status =
            statuses[i] && i + 1 < state->count ? set_route(fd, state->routes[i]) : statuses[i];
    return status;
}

/* Modes that are already running need no trial, so a boot splash in them stays on the screen. */
static int test(int fd, const struct card_state *state)
{
    for (size_t i = 0; i < state->count; i++) {
        if (!is_running(fd, state->routes[i]))
            return commit(fd, state);
    }
    return 0;
}

/* A legacy flip cannot pass on the damage. */
static int flip(int fd, struct flip *flip)
{
    const struct route *route = &flip->route;
    int status = drmModePageFlip(fd, route->crtc, route->framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
                                 flip->event_data);
    flip->event_follows = status == 0;
    /* Not every driver can flip. */
    return status == 0 ? 0 : set_crtc(fd, *route);
}

const struct kms_api *legacy_api(void)
{
    static const struct kms_api api = {"legacy", test, commit, flip};
    return &api;
}
