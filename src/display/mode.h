/* Choosing among modes, and counting refreshes. */
#pragma once

#include "display/display.h"

/* Its number is 0. */
struct mode mode_from_timings(struct timings timings);
uint64_t mode_period(const struct mode *mode);
/* The index of the best of `modes` for the request. False if none fits. */
bool mode_choose(const struct mode *modes, size_t count, struct mode_request request,
                 size_t *index);
/* Gives each of a monitor's modes its number. */
void mode_number_all(struct mode *modes, size_t count);
/* The refresh that is under way at `time`. */
uint64_t mode_refresh_at(const struct output_state *state, uint64_t time);
/* A refresh began at `time`. */
void mode_note_refresh(struct output_state *state, uint64_t time);
