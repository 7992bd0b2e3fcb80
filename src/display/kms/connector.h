/* A card's connectors and their monitors, as they were at one moment. */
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
    uint32_t crtc;           /* the CRTC that drives it, or 0 */
    struct mode lit_mode;    /* that CRTC's; zeroed if it has none */
    uint32_t possible_crtcs; /* a bit for each CRTC's index */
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
/* Likewise, but with equal EDIDs the modes may differ, as a property can change them. */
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

/* One of the monitor's modes, or the request's own timings if the monitor does not list them. */
bool connector_choose_mode(const struct connector *connector, struct mode_request request,
                           struct chosen_mode *chosen, struct problem *problem);
/* Takes NULL too. */
bool same_blob(const drmModePropertyBlobRes *a, const drmModePropertyBlobRes *b);
bool same_timings(const drmModeModeInfo *a, const drmModeModeInfo *b);

/* All of a card's connectors. Reading them needs only a descriptor, so any thread may do it. */

enum {
    CONNECTOR_LIMIT = 64,
};

/* Zeroed, it is empty. */
struct probe {
    drmModeRes *resources; /* NULL if the card cannot drive a display, or has gone */
    int error;             /* then, the errno */
    size_t count;
    struct connector *connectors[CONNECTOR_LIMIT];
};

/* Unless `ask_monitors`, it takes what the kernel last saw, which is quick. */
void probe_card(struct probe *probe, int fd, bool ask_monitors);
void probe_free(struct probe *probe);
/* The highest presence among the connectors of this name (NULL for any but a non-desktop one). */
enum monitor_presence probe_presence(const struct probe *probe, const char *name);
/*
 * Whether to light this connector, given --output or NULL. One that cannot tell whether it has a
 * monitor is lit when it is named, or when nothing is connected. A non-desktop one must be named.
 */
bool probe_wants(const struct probe *probe, const struct connector *connector, const char *name);
