/* What the files of the KMS backend share. */
#pragma once

#include <errno.h>

#include "../state.h"
#include "backlight.h"
#include "card.h"
#include "neutral.h"
#include "thread.h"

enum {
    CRTC_LIMIT = 32, /* the kernel's */
};

struct crtc {
    uint32_t id;
    struct plane plane;
};

/* Probing the connectors, of our card or of each candidate in turn. */
struct card_scan {
    struct timer timer;
    struct kms_thread *thread;
    int fd;
    struct probe probe;
    struct card_search search; /* while we have no card, or only the firmware's */
    bool must_repeat;          /* a hotplug event came during the probe */
    bool doubts_mastery;       /* the last try found that we are not the card's master */
    bool awaits_holder;        /* the log has named the card's master */
};

struct cursor_position {
    int fd;
    uint32_t crtc;
    int32_t x, y;
};

struct cursor_mover {
    struct kms_thread *thread;
    struct cursor_position running, next; /* a CRTC of 0 is no move */
};

struct kms_display {
    struct display base;
    struct seat *seat;
    struct seat_observer observer;
    struct card card;
    bool has_card; /* the card is closed while another program holds it */
    struct crtc crtcs[CRTC_LIMIT];
    unsigned crtc_count;
    struct saved saved;
    struct timer withdrawal; /* of HDR, after our console has left */
    struct watch events;
    struct card_scan scan;
    bool is_matching; /* outputs are being matched to monitors, and one commit will follow */
    struct cursor_mover cursor_mover;
};

/* An output's flush or flip, on its way through the kernel. */
struct transfer {
    struct kms_thread *thread;
    struct timer patience;
    bool is_running, awaits_event;
    /* The thread's, while it is busy. */
    int fd;
    const struct kms_api *api;
    bool is_flip, is_frame;    /* a flip that is no frame only flushes the page that is shown */
    bool has_vblank, was_slow; /* reasons to send all boxes in one DirtyFB */
    struct flip flip;
    int status;
};

/* A level that a user has set. The backlight has it only while the output is active. */
struct dimming {
    bool is_set, is_applied;
    struct backlight backlight;
    uint32_t level, original;
};

struct kms_output {
    struct output base;
    struct kms_display *kms;
    struct connector *connector; /* as it was when it last had a monitor */
    struct short_name name;      /* its first connector's on this card */
    struct short_name broadcast_rgb;
    bool has_lost_card;
    struct route route; /* the CRTC is 0 while the output is disconnected or dark */
    unsigned crtc_index;
    struct mode_request request; /* the user's latest wish */
    bool has_format;             /* likewise */
    enum pixel_format format;
    bool is_stepped_down;     /* it keeps its lower mode for as long as it keeps its monitor */
    bool has_pages_in_memory; /* it has been dark from the start */
    int refusal;              /* the errno with which the card last refused a page */
    struct dimming dimming;
    bool flushes_by_flip;
    struct transfer transfer;
    struct page cursor;
};

static inline struct kms_output *kms_output_at(const struct kms_display *kms, size_t index)
{
    return (struct kms_output *)kms->base.outputs[index];
}

/* The console or a connector has just gone. No fallback would help, and a scan will follow. */
static inline bool refusal_is_passing(const struct kms_output *output)
{
    return output->refusal == EACCES || output->refusal == ESTALE;
}

/* Why `what`, such as "a mode", cannot be set now. Returns false. */
static inline bool explain_inactive(const struct kms_output *output, const char *what,
                                    struct problem *problem)
{
    if (output->base.state.is_dark && seat_is_active(output->kms->seat)) {
        return problem_set(problem,
                           "%s can be set only while %s is lit; give it a lower mode first", what,
                           output->name.text);
    }
    return problem_set(problem,
                       "%s can be set only while %s is connected and its console is in front", what,
                       output->name.text);
}
