/* What the line algorithms share. */
#pragma once

#include "raster/algorithms.h"
#include "raster/line.h"
#include "raster/pen.h"

/* The set-pixel call. */
struct plotter {
    void (*plot)(void *data, int32_t x, int32_t y);
    void *data;
    struct step_values *values; /* where a loop notes what it holds; NULL for drawing */
};

/*
 * Defines `function` to run an inline loop. The loop is compiled twice, in separate functions, so
 * that the copy which draws spends no instruction or register on notes.
 */
#define DEFINE_PLOT(function, loop, start_type)                                       \
    __attribute__((noinline)) static void loop##_with_notes(start_type start,         \
                                                            struct plotter plotter)   \
    {                                                                                 \
        loop(start, plotter);                                                         \
    }                                                                                 \
    __attribute__((noinline)) void function(start_type start, struct plotter plotter) \
    {                                                                                 \
        if (plotter.values)                                                           \
            loop##_with_notes(start, plotter);                                        \
        else                                                                          \
            loop(start, (struct plotter){plotter.plot, plotter.data, NULL});          \
    }

/* For the pixel that is plotted next. */
#define NOTE_VALUES(plotter, ...) \
    ((plotter).values ? (void)(*(plotter).values = (struct step_values){{__VA_ARGS__}}) : (void)0)

static inline struct step_value exact_value(double number)
{
    return (struct step_value){VALUE_EXACT, .number = number};
}

static inline struct step_value float_value(double number)
{
    return (struct step_value){VALUE_FLOAT, .number = number};
}

static inline struct step_value word_value(uint64_t word)
{
    return (struct step_value){VALUE_WORD, .word = word};
}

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

/* The float algorithms cannot be solved for their visible part, so they test each pixel. */
void plot_simple(struct line line, struct box clip, struct plotter plotter);
void plot_improved(struct line line, struct box clip, struct plotter plotter);
void plot_dda(struct line line, struct box clip, struct plotter plotter);

/* Bresenham through a set-pixel call. Its pointer-stepping twin is line_draw_all(). */
void plot_bresenham(struct line_walk walk, struct plotter plotter);

/* The integer algorithms enter their loops where line_clip says. */
void plot_midpoint(struct line_walk walk, struct plotter plotter);
void plot_twostep(struct line_walk walk, struct plotter plotter);
void plot_sparse(struct line_walk walk, struct plotter plotter);

/* The walk after fewer steps than its count, in constant time. */
struct line_walk walk_advanced(struct line_walk walk, int32_t steps);

/* The algorithms that keep two numbers in one word. */
void plot_packed(struct line_walk walk, struct plotter plotter);

/* Two lines for one loop. A count of 0 leaves the other line alone in it. */
struct line_pair {
    struct line_walk earlier, later;
    struct plotter later_plotter;
    bool later_wins; /* the earlier line leaves out the pixels that the later one lights */
};

/* `plotter` is the earlier line's. */
void plot_paired(const struct line_pair *lines, struct plotter plotter);

/* Plots the pixels inside the clip, in the algorithm's own order. */
void plot_line(enum algorithm algorithm, struct box clip, struct line line, struct plotter plotter);
