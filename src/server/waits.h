/* The waits for time, input, drawing and readers, and for a list of steps. */
#pragma once

#include "raster/algorithms.h"
#include "render/context.h"
#include "wait.h"

/* Times are on loop_now()'s clock. */
struct wait wait_until(uint64_t time);
/* For NEWS_KEY, NEWS_CLICK, both, or NEWS_TEXT. The time may be FOREVER. */
struct wait wait_for_input(unsigned kinds, uint64_t time);

struct wait wait_for_drawing(struct context *context);
struct wait wait_for_sync(struct display *display, uint64_t serial);
struct wait wait_for_monitor(struct display *display);

/* Until the client has read enough for that kind of reply, or for errors seems not to read. */
struct wait wait_for_reader(enum reply_kind kind);

/* The answer to `steps` and `trace`. The longest takes many turns to write out. False when memory
 * runs out. */
bool wait_for_steps(struct wait *wait, struct steps_query query);
