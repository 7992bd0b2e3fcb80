/* The algorithms that keep two numbers in one word. */
#pragma once

#include "plotter.h"

void plot_packed(struct line_walk walk, struct plotter plotter);

/* Two lines for one loop. A count of 0 leaves the other line alone in it. */
struct line_pair {
    struct line_walk earlier, later;
    struct plotter later_plotter;
    bool later_wins; /* the earlier line leaves out the pixels that the later one lights */
};

/* `plotter` is the earlier line's. */
void plot_paired(const struct line_pair *lines, struct plotter plotter);
