/* Questions about a card's connectors, put to libdrm. Nothing here changes the display. */
#pragma once

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "display/display.h"

struct short_name {
    char text[DRM_PROP_NAME_LEN];
};

struct property {
    uint32_t id; /* 0 if the object has no such property */
    uint64_t value;
    struct short_name label; /* the value's name, for an enumeration */
};

extern const uint32_t format_codes[FORMAT_COUNT];

struct property property_find(int fd, uint32_t object, uint32_t object_type, const char *name);
struct short_name card_driver(int fd);
struct mode mode_from_drm(const drmModeModeInfo *info);

/* The kernel's name, such as HDMI-A-1. */
struct short_name connector_name(const drmModeConnector *connector);
bool connector_has_monitor(const drmModeConnector *connector);
struct property connector_property(int fd, const drmModeConnector *connector, const char *name);
/* The turn that makes the picture upright on a panel that is mounted otherwise. */
enum rotation connector_rotation(int fd, const drmModeConnector *connector);
/* The CRTC that drives it now, or 0. */
uint32_t connector_crtc(int fd, const drmModeConnector *connector);

/* The first primary plane for any of these CRTCs, given as a bit for each index. */
struct primary_plane {
    uint32_t id;
    unsigned formats; /* a bit for each pixel_format; all of them if there is no such plane */
};
struct primary_plane primary_plane_find(int fd, uint32_t crtcs);
