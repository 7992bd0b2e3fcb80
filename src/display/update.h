/* Hands damage and flips to the backend, one at a time, and knows when they have arrived. */
#pragma once

#include "state.h"

void update_init(struct output *output);
/* The end of a handover shows whole pictures, so until then no update is needed. */
bool update_is_on_screen(const struct output *output);
/* As output_damage(). */
void update_damage(struct output *output, const struct damage *damage, bool is_on_card);
/* Has the box shown again, whether or not the picture there has changed. */
void update_expose(struct output *output, struct box box);
void update_flip(struct output *output, const struct damage *damage);
void update_expect_flip(struct output *output, uint64_t time);
/* Somebody waits for all that is queued, and for another try at what has failed. */
void update_hurry(struct output *output);
/* The running update has ended. `failure` is NULL if it is on the screen. */
void update_finished(struct output *output, const struct problem *failure);
/* A flip reached the screen at `time`. The backend says so for those whose work goes on. */
void update_note_flip(const struct output *output, uint64_t time);
/* Forgets all updates. The backend must have none running. */
void update_abandon(struct output *output);
/* Tells the listener, from the event loop. */
void update_note_progress(struct display *display);
