/* Choosing among modes, and counting refreshes. */
#pragma once

#include "display/display.h"

double mode_hertz(const struct mode *mode);
uint64_t mode_period(const struct mode *mode);
/* The index of the best of `modes` for the request. False if none fits. */
bool mode_choose(const struct mode *modes, size_t count, struct mode_request request,
                 size_t *index);
/* A refresh began at `time`. */
void mode_note_refresh(struct output_state *state, uint64_t time);
