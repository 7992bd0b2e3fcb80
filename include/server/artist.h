/*
 * Carries drawings out on the display, in order. Plain lines that arrive together are drawn as a
 * batch, so settle the artist before reading pixels, changing the display or ending a turn.
 */
#pragma once

#include "display/display.h"
#include "protocol/request.h"

struct artist;

struct target {
    size_t output;
    bool frame_only; /* otherwise the picture, and also any open frame so that it is not lost */
};

/* NULL when memory runs out. */
struct artist *artist_create(struct display *display);
void artist_destroy(struct artist *artist);

/* False when memory runs out. */
bool artist_draw(struct artist *artist, struct target target, const struct drawing *drawing);
void artist_settle(struct artist *artist);

/* Each of these gives what has built up since it was last called. */
struct box artist_take_frame_damage(struct artist *artist, size_t output);
uint64_t artist_take_nanoseconds(struct artist *artist);
