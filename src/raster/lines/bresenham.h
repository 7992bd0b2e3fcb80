/* Bresenham through a set-pixel call. Its pointer-stepping twin is line_draw_all(). */
#pragma once

#include "algorithms/plotter.h"

void plot_bresenham(struct line_walk walk, struct plotter plotter);
