/* The kernel's two ways of setting a card's state, atomic and legacy, behind one interface. */
#pragma once

#include <string.h>

#include "plane.h"

enum {
    USER_SETTING_LIMIT = 32,
};

/* A connector's property that a user has set. It goes by name, as ids end with their card. */
struct user_setting {
    struct short_name name;
    uint64_t value, original;
};

/* One framebuffer's way to a monitor. */
struct route {
    uint32_t connector, crtc;
    struct plane plane;
    drmModeModeInfo mode;
    uint32_t framebuffer;
    bool is_asleep; /* it keeps its CRTC and mode, but sends no signal */
    struct video_signal signal;
    bool has_signalled; /* a signal that is found on the connector may be our own */
    size_t setting_count;
    struct user_setting settings[USER_SETTING_LIMIT];
};

/* The index of the user's setting for this property, or setting_count if there is none. */
static inline size_t route_setting_index(const struct route *route, const struct property *property)
{
    size_t index = 0;
    while (index < route->setting_count &&
           strcmp(route->settings[index].name.text, property->definition->name) != 0)
        index++;
    return index;
}

/* The value that the property is to have: the user's, or else its present one. HDR may raise it. */
static inline uint64_t route_value_for(const struct route *route, const struct property *property)
{
    size_t index = route_setting_index(route, property);
    uint64_t value = index < route->setting_count ? route->settings[index].value : property->value;
    bool is_too_shallow = value < HDR_BITS && signal_is_hdr(&route->signal) &&
                          strcmp(property->definition->name, DEPTH_PROPERTY) == 0;
    return is_too_shallow ? HDR_BITS : value;
}

/* The whole card: these routes are lit, with neutral colour, and all else is off. */
struct card_state {
    size_t count;
    const struct route *routes[OUTPUT_LIMIT];
};

struct flip {
    struct route route;
    struct damage damage; /* where its framebuffer differs from what is on the screen */
    void *event_data;
    bool event_follows; /* set by flip(); if false, the flip is already done */
};

/* Each call returns 0 or a negative errno, as libdrm does. */
struct kms_api {
    const char *name;
    /* Whether the card would accept the state. Legacy may have to set it to find out. */
    int (*test)(int fd, const struct card_state *state);
    /* Returns once the state is on the screen. */
    int (*commit)(int fd, const struct card_state *state);
    /* Any thread may call this. */
    int (*flip)(int fd, struct flip *flip);
};

/* The card takes the whole of a state, or none of it. NULL if the driver lacks atomic calls. */
const struct kms_api *atomic_api(int fd);
/* A state is reached one call at a time, and a failure may leave part of it. */
const struct kms_api *legacy_api(void);

/* The route that uses this connector, CRTC or plane, or NULL. Ids are unique on a card. */
static inline const struct route *route_through(const struct card_state *state, uint32_t object)
{
    for (size_t i = 0; i < state->count; i++) {
        const struct route *route = state->routes[i];
        if (route->connector == object || route->crtc == object || route->plane.id == object)
            return route;
    }
    return NULL;
}
