#include "raster/algorithms.h"

#include "floating.h"
#include "integer.h"
#include "packed.h"

const char *const algorithm_names[ALGORITHM_COUNT] = {
    [ALGORITHM_SIMPLE] = "simple",     [ALGORITHM_IMPROVED] = "improved",
    [ALGORITHM_DDA] = "dda",           [ALGORITHM_BRESENHAM] = "bresenham",
    [ALGORITHM_MIDPOINT] = "midpoint", [ALGORITHM_FAST] = "fast",
    [ALGORITHM_TWOSTEP] = "twostep",   [ALGORITHM_SPARSE] = "sparse",
    [ALGORITHM_PACKED] = "packed",     [ALGORITHM_PAIRED] = "paired",
};

static void plot_alone_in_pair(struct line_walk walk, struct plotter plotter)
{
    plot_paired((struct lane){walk, plotter}, (struct lane){.plotter = plotter}, false);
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
    /* Only for visits, which need coordinates: bresenham.c makes the same decisions for a pointer.
     */
    [ALGORITHM_FAST] = {.solved = plot_bresenham},
    [ALGORITHM_TWOSTEP] = {.solved = plot_twostep},
    [ALGORITHM_SPARSE] = {.solved = plot_sparse},
    [ALGORITHM_PACKED] = {.solved = plot_packed},
    [ALGORITHM_PAIRED] = {.solved = plot_alone_in_pair},
};

static void plot_line(enum algorithm algorithm, struct box clip, struct line line,
                      struct plotter plotter)
{
    struct line_walk walk;
    if (methods[algorithm].unsolved)
        methods[algorithm].unsolved(line, clip, plotter);
    else if (line_clip(line, clip, &walk))
        methods[algorithm].solved(walk, plotter);
}

struct ink {
    struct surface surface;
    size_t pixel_size;
    uint32_t pixel;
};

/* The classic set-pixel, which multiplies y by the pitch every time. */
static void set_pixel(void *data, int32_t x, int32_t y)
{
    const struct ink *ink = data;
    uint8_t *address = surface_address(&ink->surface, x, y);
    if (ink->pixel_size == 4)
        pixel_store(address, 4, ink->pixel);
    else if (ink->pixel_size == 2)
        pixel_store(address, 2, ink->pixel);
    else
        pixel_store(address, 3, ink->pixel);
}

static struct lane lane_of(struct line line, struct box clip, struct ink *ink)
{
    struct lane lane = {.plotter = {set_pixel, ink}};
    if (!line_clip(line, clip, &lane.walk))
        lane.walk.count = 0;
    return lane;
}

static void draw_pair(struct ink blank, struct box clip, const struct inked_line lines[2])
{
    struct ink inks[2] = {blank, blank};
    inks[0].pixel = lines[0].pixel;
    inks[1].pixel = lines[1].pixel;
    plot_paired(lane_of(lines[0].line, clip, &inks[0]), lane_of(lines[1].line, clip, &inks[1]),
                lines[0].pixel != lines[1].pixel);
}

void algorithm_draw(enum algorithm algorithm, const struct surface *surface, struct box clip,
                    const struct inked_line *lines, size_t count)
{
    if (algorithm == ALGORITHM_FAST) {
        line_draw_all(surface, clip, lines, count);
        return;
    }
    struct ink ink = {*surface, surface_pixel_size(surface), 0};
    size_t done = 0;
    for (; algorithm == ALGORITHM_PAIRED && done + 2 <= count; done += 2)
        draw_pair(ink, clip, lines + done);
    for (; done < count; done++) {
        ink.pixel = lines[done].pixel;
        plot_line(algorithm, clip, lines[done].line, (struct plotter){set_pixel, &ink});
    }
}

enum {
    STRETCH_LIMIT = 256,
};

/* A stretch of a line, with the minor coordinate that was plotted at each step. */
struct stretch {
    bool steep;
    struct heading start;
    int32_t across[STRETCH_LIMIT];
};

static void record(void *data, int32_t x, int32_t y)
{
    struct stretch *stretch = data;
    int32_t step = ((stretch->steep ? y : x) - stretch->start.along) * stretch->start.forward;
    stretch->across[step] = stretch->steep ? x : y;
}

/* `twostep` works from both ends, so its pixels are put in order a stretch at a time. */
static void visit_twostep(struct line_walk walk, struct plotter plotter)
{
    for (int32_t done = 0; done < walk.count; done += STRETCH_LIMIT) {
        struct line_walk part = walk_advanced(walk, done);
        part.count = min32(part.count, STRETCH_LIMIT);
        struct stretch stretch = {.steep = walk.steep, .start = heading_of(part)};
        plot_twostep(part, (struct plotter){record, &stretch});
        for (int32_t step = 0; step < part.count; step++) {
            plot_on_axes(plotter, walk.steep, stretch.start.along + step * stretch.start.forward,
                         stretch.across[step]);
        }
    }
}

void algorithm_visit(enum algorithm algorithm, struct box clip, struct line line,
                     void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    struct plotter plotter = {visit, data};
    struct line_walk walk;
    if (algorithm != ALGORITHM_TWOSTEP)
        plot_line(algorithm, clip, line, plotter);
    else if (line_clip(line, clip, &walk))
        visit_twostep(walk, plotter);
}
