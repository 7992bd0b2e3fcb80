/* The integer algorithms enter their loops where line_clip says. */
#pragma once

#include "plotter.h"

void plot_midpoint(struct line_walk walk, struct plotter plotter);
void plot_twostep(struct line_walk walk, struct plotter plotter);
void plot_sparse(struct line_walk walk, struct plotter plotter);

/* The walk after fewer steps than its count, in constant time. */
struct line_walk walk_advanced(struct line_walk walk, int32_t steps);
