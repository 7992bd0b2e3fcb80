/* What the files of the KMS backend share. */
#pragma once

#include "../state.h"
#include "saved.h"
#include "search.h"
#include "worker.h"

/* Probing the connectors, of our card or of each candidate in turn. */
struct scan {
    struct timer timer;
    struct worker *worker;
    int fd;
    struct probe probe;
    struct search search; /* while we have no card */
    bool must_repeat;     /* news came while it ran */
    bool doubts_mastery;  /* the last try found that we are not the card's master */
    bool awaits_holder;   /* the log has said who is */
};

struct cursor_position {
    int fd;
    uint32_t crtc;
    int32_t x, y;
};

struct cursor_mover {
    struct worker *worker;
    struct cursor_position running, next; /* a CRTC of 0 is no move */
};

struct kms_display {
    struct display base;
    struct seat *seat;
    struct seat_observer observer;
    struct card card;
    bool has_card; /* it may still be closed, while another program holds it */
    struct saved saved;
    struct watch events;
    struct scan scan;
    bool is_matching; /* outputs are being matched to monitors, and one commit will follow */
    struct cursor_mover cursor_mover;
};

/* An output's flush or flip, on its way through the kernel. */
struct transfer {
    struct worker *worker;
    struct timer patience;
    bool is_running, awaits_event;
    /* The worker's, while it is busy. */
    int fd;
    const struct kms_api *api;
    bool is_flip;
    bool has_vblank, was_slow; /* so a flush may wait for a refresh, or the last one took long */
    struct flip flip;
    int status;
};

struct kms_output {
    struct output base;
    struct kms_display *kms;
    struct connector *connector; /* as it was when it last had a monitor */
    struct short_name name, broadcast_rgb;
    struct route route; /* the CRTC is 0 while no monitor is connected */
    unsigned crtc_index;
    struct mode_request request; /* the user's latest wish */
    struct transfer transfer;
    struct page cursor;
};

static inline struct kms_output *kms_output_at(const struct kms_display *kms, size_t index)
{
    return (struct kms_output *)kms->base.outputs[index];
}
