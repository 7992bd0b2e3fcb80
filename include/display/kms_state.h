/* What the files of the KMS backend share. */
#pragma once

#include "display/backend.h"
#include "display/kms.h"
#include "display/worker.h"

enum {
    CARD_PATH_SIZE = 64,
    CRTC_LIMIT = 32,
};

/* What a CRTC showed before we came. */
struct saved_crtc {
    drmModeCrtc *crtc;
    uint32_t connectors[OUTPUT_LIMIT];
    int connector_count;
};

struct card {
    char path[CARD_PATH_SIZE];
    struct short_name driver;
    struct seat_device node; /* its fd is -1 when no card is open */
    struct saved_crtc saved[CRTC_LIMIT];
};

struct kms_display {
    struct display base;
    struct seat *seat;
    struct seat_observer observer;
    struct card card;
    struct watch events;
    struct timer rescan;
};

struct kms_output {
    struct output base;
    struct kms_display *kms;
    struct short_name name, broadcast_rgb;
    struct route route; /* the CRTC is 0 while no monitor is connected */
    unsigned crtc_index;
    struct primary_plane plane;
    struct mode_request request; /* the user's latest wish */
    struct mode *modes;
    drmModeModeInfo *infos; /* one for each of `modes` */
    struct worker *worker;
    bool awaits_flip, is_settling;
    struct page cursor;
};

static inline struct kms_output *kms_output_at(const struct kms_display *kms, size_t index)
{
    return (struct kms_output *)kms->base.outputs[index];
}

/* card.c */
bool card_explain_open_failure(const char *path, struct problem *problem);
/* Opens the first fitting card with a monitor. If there is none yet, that is no failure. */
bool card_choose(struct kms_display *kms, struct problem *problem);
bool card_is_open(const struct card *card);
void card_restore(struct card *card);
void card_close(struct card *card, struct seat *seat);

/* monitor.c */
/* Matches the outputs to the card's connectors. False if a monitor could not be lit. */
bool monitors_update(struct kms_display *kms, const drmModeRes *resources, bool starting,
                     struct problem *problem);
void monitor_deactivate(struct kms_output *output);
void monitor_disconnect(struct kms_output *output);
/* Frees all but the structure itself. */
void monitor_finish(struct kms_output *output);

/* modeset.c */
/* Shows the picture. Unless `strict`, a mode that the monitor lacks gives way to its preferred one.
 */
bool modeset_light(struct kms_output *output, const drmModeConnector *connector, bool strict,
                   struct problem *problem);
bool modeset_change(struct output *base, struct mode_request request, struct problem *problem);

/* scanout.c: calls of struct display_backend, and their helpers */
bool scanout_create_page(struct output *base, const struct layout *layout, struct page *page,
                         struct problem *problem);
void scanout_destroy_page(struct output *base, struct page *page);
bool scanout_show(struct output *base, const struct page *page, struct problem *problem);
bool scanout_flush(struct output *base, const struct page *page, struct box box);
bool scanout_flip(struct output *base, const struct page *page);
bool scanout_show_cursor(struct output *base, bool visible);
void scanout_move_cursor(struct output *base, int32_t x, int32_t y);
void scanout_job_done(void *output);
void scanout_read_events(int fd);
/* Waits for the running flush or flip, and starts no other. */
void scanout_settle(struct kms_output *output);
