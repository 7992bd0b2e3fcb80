#include "raster/algorithms.h"

#include <math.h>

#include "plotter.h"
#include "raster/fast.h"
#include "raster/line.h"

struct lister {
    struct line_step *steps;
    size_t count;
    struct step_values noted;
    struct line line;
};

static void append(void *data, int32_t x, int32_t y)
{
    struct lister *lister = data;
    lister->steps[lister->count++] = (struct line_step){x, y, lister->noted};
}

/*
 * `twostep` works from both ends, so each pixel goes to its place in the list, with a value that
 * says when it was drawn.
 */
static void insert(void *data, int32_t x, int32_t y)
{
    struct lister *lister = data;
    int32_t place = line_pixel_count((struct line){lister->line.x0, lister->line.y0, x, y}) - 1;
    lister->noted.list[1] = exact_value((double)++lister->count);
    lister->steps[place] = (struct line_step){x, y, lister->noted};
}

/*
 * `fast` adds the slope to a fraction, and steps across on a carry. How far the sum is past a
 * carry is the decision value, before its scaling by 2 * major.
 */
static size_t list_fractions(struct walk walk, struct line_step *steps)
{
    struct walk_fractions fractions = walk_fractions_of(walk.major, walk.minor, walk.error);
    for (int32_t along = 0, across = 0; along < walk.count; along++) {
        bool carries = walk_fractions_step(&fractions);
        double past = ldexp((double)fractions.fraction, -64) - !carries;
        double decision = 2.0 * (double)lround(past * walk.major) / FIXED_ONE;
        steps[along] = (struct line_step){
            walk_x(&walk, along, across), walk_y(&walk, along, across), {{exact_value(decision)}}};
        across += carries;
    }
    return (size_t)walk.count;
}

size_t steps_list(struct steps_query query, struct line_step *steps)
{
    /* A line of no length has no slope to add. */
    bool has_length = query.from.x != query.to.x || query.from.y != query.to.y;
    if (query.algorithm == ALGORITHM_FAST && has_length) {
        struct walk walk;
        walk_between(query.from, query.to, BOX_EVERYWHERE, &walk);
        return list_fractions(walk, steps);
    }
    struct lister lister = {.steps = steps, .line = line_rounded(query.from, query.to)};
    struct plotter plotter = {query.algorithm == ALGORITHM_TWOSTEP ? insert : append, &lister,
                              &lister.noted};
    plot_line(query.algorithm, BOX_EVERYWHERE, lister.line, plotter);
    return lister.count;
}
