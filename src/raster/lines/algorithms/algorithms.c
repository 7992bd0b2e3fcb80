#include "raster/algorithms.h"

#include "plotter.h"

const char *const algorithm_names[ALGORITHM_COUNT] = {
    [ALGORITHM_SIMPLE] = "simple",     [ALGORITHM_IMPROVED] = "improved",
    [ALGORITHM_DDA] = "dda",           [ALGORITHM_BRESENHAM] = "bresenham",
    [ALGORITHM_MIDPOINT] = "midpoint", [ALGORITHM_FAST] = "fast",
    [ALGORITHM_TWOSTEP] = "twostep",   [ALGORITHM_SPARSE] = "sparse",
    [ALGORITHM_PACKED] = "packed",     [ALGORITHM_PAIRED] = "paired",
    [ALGORITHM_POINTER] = "pointer",
};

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

static struct line_walk visible_walk(struct line line, struct box clip)
{
    struct line_walk walk;
    if (!line_clip(line, clip, &walk))
        walk.count = 0;
    return walk;
}

static void draw_pair(struct ink blank, struct box clip, const struct inked_line lines[2])
{
    struct ink inks[2] = {blank, blank};
    inks[0].pixel = lines[0].pixel;
    inks[1].pixel = lines[1].pixel;
    struct line_pair pair = {visible_walk(lines[0].line, clip),
                             visible_walk(lines[1].line, clip),
                             {set_pixel, &inks[1], NULL},
                             lines[0].pixel != lines[1].pixel};
    plot_paired(&pair, (struct plotter){set_pixel, &inks[0], NULL});
}

void algorithm_draw(enum algorithm algorithm, const struct surface *surface, struct box clip,
                    const struct inked_line *lines, size_t count)
{
    if (algorithm == ALGORITHM_FAST || algorithm == ALGORITHM_POINTER) {
        line_draw_all(surface, clip, lines, count);
        return;
    }
    struct ink ink = {*surface, surface_pixel_size(surface), 0};
    size_t done = 0;
    for (; algorithm == ALGORITHM_PAIRED && done + 2 <= count; done += 2)
        draw_pair(ink, clip, lines + done);
    for (; done < count; done++) {
        ink.pixel = lines[done].pixel;
        plot_line(algorithm, clip, lines[done].line, (struct plotter){set_pixel, &ink, NULL});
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
        plot_twostep(part, (struct plotter){record, &stretch, NULL});
        for (int32_t step = 0; step < part.count; step++) {
            plot_on_axes(plotter, walk.steep, stretch.start.along + step * stretch.start.forward,
                         stretch.across[step]);
        }
    }
}

void algorithm_visit(enum algorithm algorithm, struct box clip, struct line line,
                     void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    struct plotter plotter = {visit, data, NULL};
    struct line_walk walk;
    if (algorithm != ALGORITHM_TWOSTEP)
        plot_line(algorithm, clip, line, plotter);
    else if (line_clip(line, clip, &walk))
        visit_twostep(walk, plotter);
}
