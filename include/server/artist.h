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

/* What is left of a drawing that takes many steps. */
struct unfinished {
    struct job *figure; /* NULL for nothing */
    struct point *points;
    struct target target;
};

/* False when memory runs out. `rest` must be empty, and must be again before the next drawing. */
bool artist_draw(struct artist *artist, struct target target, const struct drawing *drawing,
                 struct unfinished *rest);
void artist_continue(struct artist *artist, struct unfinished *rest);
void artist_abandon(struct unfinished *rest);
void artist_settle(struct artist *artist);

/* Each of these gives what has built up since it was last called. */
struct box artist_take_frame_damage(struct artist *artist, size_t output);
uint64_t artist_take_nanoseconds(struct artist *artist);
