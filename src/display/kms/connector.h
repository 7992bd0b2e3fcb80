/* A connector and its monitor, as they were at one moment. */
#pragma once

#include "display/display.h"
#include "property.h"

struct connector {
    drmModeConnector *drm;
    struct short_name name; /* the kernel's, such as HDMI-A-1 */
    char folder[96];        /* in sysfs */
    struct mode *modes;     /* one for each of drm->modes */
    size_t mode_count;
    drmModePropertyBlobRes *edid; /* or NULL */
    drmModePropertyBlobRes *path; /* its place in a tree of DisplayPort docks, or NULL */
    bool has_lost_edid;           /* the EDID and the modes are those that it had before */
    bool is_non_desktop;          /* as a VR headset is */
    bool is_destroyed;            /* a dock's, which the kernel lists until it is turned off */
    struct properties properties;
    uint32_t crtc;           /* the one that drives it, or 0 */
    struct mode lit_mode;    /* that CRTC's; zeroed if it has none */
    uint32_t possible_crtcs; /* a bit for each index */
};

enum monitor_presence {
    MONITOR_ABSENT,
    MONITOR_POSSIBLE, /* it has modes, but cannot tell whether anything is plugged in */
    MONITOR_PRESENT,
};

/* A probe asks the monitor anew, which can take long. NULL if the connector has gone. */
struct connector *connector_read(int fd, uint32_t id, bool probe);
void connector_free(struct connector *connector);
/* Whether the kernel has destroyed it since it was read. */
bool connector_has_gone(const struct connector *connector, int fd);

/* Any connector fits a NULL name. */
bool connector_is_named(const struct connector *connector, const char *name);
enum monitor_presence connector_presence(const struct connector *connector);
/* A monitor that has only lost its EDID since `old` is the same monitor. */
bool connector_has_same_monitor(const struct connector *old, const struct connector *now);
/* The same, but where there is an EDID the modes may differ, as a property can change them. */
bool connector_has_same_identity(const struct connector *old, const struct connector *now);
/* If the monitor has lost its EDID, moves that and its modes over from `old`. */
void connector_recall_edid(struct connector *old, struct connector *now);
/* The turn that makes the picture upright on a panel that is mounted otherwise. */
enum rotation connector_rotation(const struct connector *connector);

/* A mode in both forms. */
struct chosen_mode {
    struct mode mode;
    drmModeModeInfo drm;
};

/* One of its modes, or the request's own timings if it does not list them. */
bool connector_choose_mode(const struct connector *connector, struct mode_request request,
                           struct chosen_mode *chosen, struct problem *problem);
/* Takes NULL too. */
bool same_blob(const drmModePropertyBlobRes *a, const drmModePropertyBlobRes *b);
bool same_timings(const drmModeModeInfo *a, const drmModeModeInfo *b);
