/* The patterns that show geometry and sharpness. */
#pragma once

#include "pattern_layout.h"

void draw_grid(const struct pattern_layout *layout);
void draw_overscan(const struct pattern_layout *layout);
void draw_checker(const struct pattern_layout *layout);
void draw_stripes(const struct pattern_layout *layout);
void draw_gamma(const struct pattern_layout *layout);
void draw_zoneplate(const struct pattern_layout *layout);

/* A crosshatch through the centre, a circle and a border. */
void draw_crosshatch(const struct pattern_layout *layout, int32_t step, struct tone tone);
