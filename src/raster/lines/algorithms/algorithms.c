/* Which loop serves each algorithm. */
#include "plotter.h"

#include "raster/algorithms.h"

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
    if (algorithm == ALGORITHM_POINTER) {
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
