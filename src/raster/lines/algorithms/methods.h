/* Which loop serves each algorithm. */
#pragma once

#include "plotter.h"
#include "raster/pen.h"

/* Plots the pixels inside the clip, in the algorithm's own order. */
void plot_line(enum algorithm algorithm, struct box clip, struct line line, struct plotter plotter);
