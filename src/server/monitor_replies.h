/* The answers that tell of an output's monitor and its modes. Each appends to the reply. */
#pragma once

#include "base/buffer.h"
#include "display/display.h"

bool reply_monitor(const struct output_state *state, struct buffer *reply, struct problem *problem);
bool reply_edid(const struct output_state *state, struct buffer *reply, struct problem *problem);
bool reply_modes(const struct output_state *state, struct buffer *reply, struct problem *problem);
bool reply_timings(const struct output_state *state, struct buffer *reply, struct problem *problem);
