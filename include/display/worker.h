/*
 * A thread for each output's calls that may block until vblank: DirtyFB, and the flips and cursor
 * moves that would wait for its locks. It is given plain values and never touches a pixel.
 */
#pragma once

#include "display/connector.h"

struct worker;

/* Where a framebuffer is scanned out. */
struct route {
    int fd;
    uint32_t crtc, connector;
    drmModeModeInfo mode;
};

struct job {
    struct route route;
    uint32_t framebuffer;
    bool is_flip;
    struct box damage; /* for a flush */
    void *flip_data;   /* for the card's flip event */
};

/* A full modeset, on the caller's thread. Returns 0 or a negative errno, as libdrm does. */
int route_show(struct route route, uint32_t framebuffer);

/* `done` is called from the loop after each job, unless the card's flip event will tell. */
struct worker *worker_create(struct loop *loop, void (*done)(void *data), void *data);
void worker_destroy(struct worker *worker);

/* The last job must be done. */
void worker_submit(struct worker *worker, const struct job *job);
/* Replaces any move that has not been made yet. */
void worker_move_cursor(struct worker *worker, const struct route *route, int32_t x, int32_t y);
/* Waits until the thread is idle. Returns whether `done` was due, and cancels that call. */
bool worker_drain(struct worker *worker);
