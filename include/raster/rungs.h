/* The rungs themselves, for the ladder's own files. Everyone else uses ladder.h. */
#pragma once

#include "raster/line.h"

/* The set-pixel call. */
struct plotter {
    void (*plot)(void *data, int32_t x, int32_t y);
    void *data;
};

/* The float rungs cannot be solved for their visible part, so they test each pixel. */
void rung_simple(struct line line, struct box clip, struct plotter plotter);
void rung_improved(struct line line, struct box clip, struct plotter plotter);
void rung_dda(struct line line, struct box clip, struct plotter plotter);

/* The integer rungs enter their loops where line_clip says. */
void rung_bresenham(struct line_walk walk, struct plotter plotter);
void rung_midpoint(struct line_walk walk, struct plotter plotter);
void rung_twostep(struct line_walk walk, struct plotter plotter);
void rung_sparse(struct line_walk walk, struct plotter plotter);
void rung_packed(struct line_walk walk, struct plotter plotter);

/* One of a pair of lines. A count of 0 leaves the other line alone in the loop. */
struct lane {
    struct line_walk walk;
    struct plotter plotter;
};

/* With `later_wins`, the earlier line leaves out the pixels that the later one lights. */
void rung_paired(struct lane earlier, struct lane later, bool later_wins);

/* Plots a pixel given by its place along the major axis and across it. */
static inline void plot_on_axes(struct plotter plotter, bool steep, int32_t along, int32_t across)
{
    plotter.plot(plotter.data, steep ? across : along, steep ? along : across);
}

/* A walk's place and direction on its major and minor axes, so one loop serves all octants. */
struct heading {
    int32_t along, across;
    int32_t forward, sideways; /* 1 or -1 */
};

static inline struct heading heading_of(struct line_walk walk)
{
    return walk.steep ? (struct heading){walk.y, walk.x, walk.sign_y, walk.sign_x}
                      : (struct heading){walk.x, walk.y, walk.sign_x, walk.sign_y};
}

/* The walk after fewer steps than its count, in constant time. */
struct line_walk walk_advanced(struct line_walk walk, int32_t steps);
