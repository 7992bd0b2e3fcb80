/* A CRTC's primary plane, and which of its formats to draw in. */
#pragma once

#include "display/display.h"
#include "property.h"

enum {
    PLANE_FORMAT_LIMIT = 64,
};

struct plane {
    uint32_t id;
    uint32_t framebuffer_property, damage_property; /* for atomic flips; 0 if there is none */
    size_t code_count;
    uint32_t codes[PLANE_FORMAT_LIMIT]; /* its formats, in the driver's order */
    bool emulates_xrgb8888;             /* the driver converts that to the panel's own format */
};

struct format_list {
    size_t count;
    enum pixel_format items[FORMAT_COUNT];
};

extern const uint32_t format_codes[FORMAT_COUNT];

/* Finds the primary plane of the first CRTC in `crtcs`, which has a bit for each CRTC's index. */
void plane_find_primary(struct plane *plane, int fd, const char *driver, uint32_t crtcs);
/* The plane's formats that we can draw in, the best first. */
struct format_list plane_formats(const struct plane *plane);
/* The same, or only `wanted` if that is not NULL. With none, the problem lists what the plane
 * offers. */
struct format_list plane_choose_formats(const struct plane *plane, const enum pixel_format *wanted,
                                        const char *output, struct problem *problem);
