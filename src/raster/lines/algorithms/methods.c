/* Which loop serves each algorithm. */
#include "plotter.h"

static void plot_alone_in_pair(struct line_walk walk, struct plotter plotter)
{
    plot_paired(&(struct line_pair){.earlier = walk}, plotter);
}

static const struct method {
    void (*unsolved)(struct line line, struct box clip, struct plotter plotter);
    void (*solved)(struct line_walk walk, struct plotter plotter);
} methods[ALGORITHM_COUNT] = {
    [ALGORITHM_SIMPLE] = {.unsolved = plot_simple},
    [ALGORITHM_IMPROVED] = {.unsolved = plot_improved},
    [ALGORITHM_DDA] = {.unsolved = plot_dda},
    [ALGORITHM_BRESENHAM] = {.solved = plot_bresenham},
    [ALGORITHM_MIDPOINT] = {.solved = plot_midpoint},
    [ALGORITHM_TWOSTEP] = {.solved = plot_twostep},
    [ALGORITHM_SPARSE] = {.solved = plot_sparse},
    [ALGORITHM_PACKED] = {.solved = plot_packed},
    [ALGORITHM_PAIRED] = {.solved = plot_alone_in_pair},
    /* These two step a pointer, and come here only when coordinates are wanted. */
    [ALGORITHM_FAST] = {.solved = plot_bresenham},
    [ALGORITHM_POINTER] = {.solved = plot_bresenham},
};

void plot_line(enum algorithm algorithm, struct box clip, struct line line, struct plotter plotter)
{
    struct line_walk walk;
    if (methods[algorithm].unsolved)
        methods[algorithm].unsolved(line, clip, plotter);
    else if (line_clip(line, clip, &walk))
        methods[algorithm].solved(walk, plotter);
}
