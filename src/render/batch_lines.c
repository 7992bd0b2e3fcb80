/* Sets thin lines up, and cuts them at the edges of a batch's bands. */
#include "batch.h"

#include <stdlib.h>

#include "raster/dash_steps.h"
#include "raster/fast.h"

enum {
    SLOPE_BITS = WALK_SLOPE_BITS,
    FRACTION_SHIFT = SLOPE_BITS - 32,
    LINE_COST = 8,
};

/* The part starts at step `first` of the whole line. */
ALWAYS_INLINE void add_part(struct batch *batch, int32_t band, struct fast_line part,
                            uint32_t first, bool is_dashed)
{
    if (is_dashed) {
        struct entry *dashes = batch_new_entry(batch, band);
        dashes->offset = (int32_t)(8 * batch->shape_bytes + first);
        dashes->kind = ENTRY_DASHES;
    }
    batch_new_entry(batch, band)->line = part;
}

/*
 * Cuts a line where it passes from one band to the next. `row` is that of its first pixel.
 *
 * After i steps the line has gone floor(f + i * s) across, with the fraction f and slope s of
 * raster/lines/fast.c. If rows of memory go by as the line steps across, it has crossed that many
 * rows. If they go by at every step, the same holds with f = 0 and s = 1. So the first step that
 * has crossed k rows is ceil((k - f) / s), and a part starts there for each k that is a band's
 * edge. The whole part of f + i * s gives that part's first pixel, and the rest is its own
 * fraction.
 */
ALWAYS_INLINE void cut(struct batch *batch, struct fast_line whole, int32_t row, bool is_dashed)
{
    const uint64_t slope = whole.slope >> (64 - SLOPE_BITS);
    const uint64_t fraction = (uint64_t)whole.fraction << FRACTION_SHIFT;
    /* `along` and `back` are masks, as a branch on a line's direction would be mispredicted. */
    const uint64_t along = -(uint64_t)(((whole.octant & OCTANT_STEEP) != 0) != batch->is_sideways);
    const uint64_t row_slope = (slope & ~along) | (along & UINT64_C(1) << SLOPE_BITS);
    const uint64_t row_fraction = fraction & ~along;
    const int32_t back = -((whole.octant & (batch->is_sideways ? OCTANT_LEFT : OCTANT_UP)) != 0);
    const int32_t band_rows = 1 << batch->shift;
    const int32_t rise = (int32_t)((row_fraction + (whole.length - 1U) * row_slope) >> SLOPE_BITS);
    const int32_t step_along = batch->steps.along[whole.octant];
    const int32_t step_across = batch->steps.across[whole.octant];
    const double steps_per_unit = 1 / (double)(int64_t)(row_slope + (row_slope == 0));

    struct fast_line part = whole;
    uint32_t first = 0;
    int32_t band = row >> batch->shift;
    for (int32_t edge = band_rows - ((row ^ back) & (band_rows - 1)); edge <= rise;
         edge += band_rows, band += back | 1) {
        /* Multiplying by 1 / s gives the ceiling, or one less. */
        int64_t distance = (int64_t)(((uint64_t)edge << SLOPE_BITS) - row_fraction);
        uint32_t next = (uint32_t)(int32_t)((double)distance * steps_per_unit);
        next += (int64_t)(next * row_slope) < distance;
        part.length = (uint16_t)(next - first);
        add_part(batch, band, part, first, is_dashed);

        uint64_t across = fraction + next * slope;
        part.offset = whole.offset + (int32_t)next * step_along +
                      (int32_t)(across >> SLOPE_BITS) * step_across;
        part.fraction = (uint32_t)(across >> FRACTION_SHIFT);
        first = next;
    }
    part.length = (uint16_t)(whole.length - first);
    add_part(batch, band, part, first, is_dashed);
}

ALWAYS_INLINE void add_walk(struct batch *batch, const struct walk *walk, enum entry_kind kind,
                            uint32_t pixel, bool is_dashed)
{
    const struct surface *surface = &batch->surfaces[0];
    struct walk_fractions fractions = walk_fractions_of(walk->major, walk->minor, walk->error);
    struct fast_line whole = {
        .offset = (int32_t)(walk->x * surface->step_x + walk->y * surface->step_y),
        .pixel = pixel,
        .fraction = (uint32_t)(fractions.fraction >> 32),
        .length = (uint16_t)walk->count,
        .tag = (uint8_t)kind,
        .octant = (uint8_t)((walk->sign_x < 0) * OCTANT_LEFT | (walk->sign_y < 0) * OCTANT_UP |
                            walk->steep * OCTANT_STEEP),
        .slope = fractions.slope};
    cut(batch, whole, batch->is_sideways ? walk->x : walk->y, is_dashed);
}

/* Returns the number of visible pixels. */
__attribute__((noinline)) static uint32_t clip_and_add(struct batch *batch, struct box clip,
                                                       enum entry_kind kind,
                                                       const struct list_line *line)
{
    struct walk walk;
    if (!walk_between(line->from, line->to, clip, &walk))
        return 0;
    add_walk(batch, &walk, kind, line->pixel, false);
    return (uint32_t)walk.count;
}

void batch_add_dashed_line(struct batch *batch, struct box clip, const struct list_line *line,
                           const struct dash *dash, int64_t phase)
{
    struct walk walk;
    struct dash_steps steps;
    if (!walk_between(line->from, line->to, clip, &walk))
        return;
    dash_steps_begin(&steps, dash, phase, line->from, line->to, &walk);
    char *bits = batch->shapes + batch->shape_bytes;
    uint32_t size = 0;
    for (int32_t done = 0; done < walk.count; done += 64, size += sizeof(uint64_t)) {
        uint64_t word = dash_steps_next(&steps, min32(walk.count - done, 64));
        memcpy(bits + size, &word, sizeof word);
    }
    add_walk(batch, &walk, ENTRY_DASHED_LINE, line->pixel, true);
    /* Drawing loads eight bytes from any byte of these. */
    batch_take_shape_bytes(batch,
                           (size + PREPARED_ALIGNMENT) / PREPARED_ALIGNMENT * PREPARED_ALIGNMENT);
    batch->cost += (uint32_t)walk.count + 4 * LINE_COST;
    batch->drawings++;
    batch->bounds =
        box_enclosing(batch->bounds, box_intersect(walk_bounds(line->from, line->to), clip));
}

static struct box set_up(struct walk_block *block, const struct batch *batch, struct box clip,
                         const struct list_line *lines, size_t count)
{
    struct walk_grid grid = {clip, (uint32_t)batch->surfaces[0].step_x,
                             (uint32_t)batch->surfaces[0].step_y, batch->is_sideways, batch->shift};
    for (size_t i = 0; i < count; i++) {
        block->x0[i] = lines[i].from.x;
        block->y0[i] = lines[i].from.y;
        block->x1[i] = lines[i].to.x;
        block->y1[i] = lines[i].to.y;
    }
    return walk_block_set_up(block, count, &grid);
}

void batch_add_lines(struct batch *batch, struct box clip, bool flips,
                     const struct list_line *lines, size_t count)
{
    enum entry_kind kind = flips ? ENTRY_XOR_LINE : ENTRY_LINE;
    uint32_t pixels = 0;
    struct walk_block block;
    struct box bounds = set_up(&block, batch, clip, lines, count);
    for (size_t i = 0; i < count; i++) {
        struct fast_line whole = {.offset = (int32_t)block.offset[i],
                                  .pixel = lines[i].pixel,
                                  .fraction = block.fraction[i],
                                  .length = (uint16_t)block.length[i],
                                  .tag = (uint8_t)kind,
                                  .octant = (uint8_t)block.octant[i],
                                  .slope = block.slope[i]};
        if (block.route[i] >= 0)
            batch_new_entry(batch, block.route[i])->line = whole;
        else if (block.route[i] == ROUTE_CUT)
            cut(batch, whole, block.row[i], false);
        else
            block.length[i] = clip_and_add(batch, clip, kind, &lines[i]);
        pixels += block.length[i];
    }
    batch->cost += pixels + LINE_COST * (uint32_t)count;
    batch->drawings += (uint32_t)count;
    batch->bounds = box_union(batch->bounds, box_intersect(bounds, clip));
}
