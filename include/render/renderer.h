/*
 * Draws display lists on a display, and is the only way to its pictures. It may return with drawing
 * still under way on other threads. Reading a picture finishes that first, and so must
 * renderer_finish() before the event loop goes on.
 */
#pragma once

#include "base/step.h"
#include "display/display.h"
#include "render/list.h"

/* As many workers as there are spare processors. */
#define WORKERS_AUTOMATIC SIZE_MAX

struct renderer;

/*
 * `progressed` says that blocked work may be able to go on; it must not call the renderer.
 * NULL when memory runs out.
 */
struct renderer *renderer_create(struct display *display, size_t worker_count,
                                 void (*progressed)(void *data), void *data);
void renderer_destroy(struct renderer *renderer);

/* Returns the nanoseconds spent drawing since the last call. */
uint64_t renderer_finish(struct renderer *renderer);
/* Takes dense drawing on by a short step. False if there is none. */
bool renderer_draw_some(struct renderer *renderer);

struct screen renderer_screen(const struct renderer *renderer, size_t output);
/* The pixel must be on the screen. */
struct color renderer_get(struct renderer *renderer, size_t output, int32_t x, int32_t y);

/* Makes every picture black. */
void renderer_clear(struct renderer *renderer);

/*
 * As the display's functions of these names, in order with the drawing. Setting a mode takes steps
 * while the picture has readers, to save what they still need.
 */
enum step renderer_set_mode(struct renderer *renderer, size_t output, struct mode_request request,
                            struct problem *problem);
bool renderer_show_cursor(struct renderer *renderer, bool visible, struct problem *problem);
uint64_t renderer_sync(struct renderer *renderer);

struct frame_counts {
    uint64_t shown, late;
};

struct frame_counts renderer_frame_counts(const struct renderer *renderer);
