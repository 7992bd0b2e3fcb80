/* The patterns that show levels and colours. */
#pragma once

#include "pattern_layout.h"

void draw_smpte(const struct pattern_layout *layout);
void draw_smpte_sd(const struct pattern_layout *layout);
void draw_ebu(const struct pattern_layout *layout);
void draw_pluge(const struct pattern_layout *layout);
void draw_ramp(const struct pattern_layout *layout);
void draw_window(const struct pattern_layout *layout);
void draw_bt2111(const struct pattern_layout *layout);
void draw_dp_ramp(const struct pattern_layout *layout);
void draw_dp_squares(const struct pattern_layout *layout);

/* Fills the area with up to `steps` equal steps from black to `end`. */
void draw_steps(const struct pattern_layout *layout, struct tone end, int32_t steps);
