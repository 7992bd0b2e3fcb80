/* The float algorithms cannot be solved for their visible part, so they test each pixel. */
#pragma once

#include "plotter.h"

void plot_simple(struct line line, struct box clip, struct plotter plotter);
void plot_improved(struct line line, struct box clip, struct plotter plotter);
void plot_dda(struct line line, struct box clip, struct plotter plotter);
