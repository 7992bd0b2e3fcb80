/* What the line algorithms share. */
#pragma once

#include "raster/line.h"

/* The set-pixel call. */
struct plotter {
    void (*plot)(void *data, int32_t x, int32_t y);
    void *data;
};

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
