/* The algorithms that keep two numbers in one word. */
#pragma once

#include "plotter.h"

void plot_packed(struct line_walk walk, struct plotter plotter);

/* One of a pair of lines. A count of 0 leaves the other line alone in the loop. */
struct lane {
    struct line_walk walk;
    struct plotter plotter;
};

/* With `later_wins`, the earlier line leaves out the pixels that the later one lights. */
void plot_paired(struct lane earlier, struct lane later, bool later_wins);
