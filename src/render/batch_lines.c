/* Sets thin lines up, and cuts them at the edges of a batch's bands. */
#include "batch.h"

#include <stdlib.h>

#include "raster/dash_steps.h"
#include "raster/fast.h"

enum {
    SLOPE_BITS = WALK_SLOPE_BITS,
    FRACTION_SHIFT = SLOPE_BITS - 32,
    LINE_COST = 8,
    DASHED_LINE_COST = 32,
};

_Static_assert(SURFACE_SIDE_LIMIT / 8 * BLOCK_SIZE <= PREPARED_LIMIT,
               "the dashes of a block fit in the room that a batch keeps for one shape");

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

/* Writes a bit for each step, where the batch's next shape would go. Returns the bytes to take. */
static uint32_t write_dashes(struct batch *batch, struct dash_steps *steps, int32_t count)
{
    uint32_t size = 0;
    for (int32_t done = 0; done < count; done += 64, size += sizeof(uint64_t)) {
        uint64_t word = dash_steps_next(steps, min32(count - done, 64));
        memcpy(batch->shapes + batch->shape_bytes + size, &word, sizeof word);
    }
    return (size + PREPARED_ALIGNMENT - 1) / PREPARED_ALIGNMENT * PREPARED_ALIGNMENT;
}

/* Also adds the lines to the batch's cost and bounds. */
static void set_up(struct walk_block *block, struct batch *batch, struct box clip,
                   enum entry_kind kind, const struct list_line *lines, size_t count)
{
    struct walk_grid grid = {clip,
                             (uint32_t)batch->surfaces[0].step_x,
                             (uint32_t)batch->surfaces[0].step_y,
                             batch->is_sideways,
                             batch->shift,
                             (uint8_t)kind};
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        block->from[i] = lines[i].from;
        block->to[i] = lines[i].to;
        block->pixel[i] = lines[i].pixel;
    }
    walk_block_set_up(block, count, &grid);
    batch->cost += block->pixels +
                   (kind == ENTRY_DASHED_LINE ? DASHED_LINE_COST : LINE_COST) * (uint32_t)count;
    batch->drawings += (uint32_t)count;
    batch->bounds = box_union(batch->bounds, box_intersect(block->bounds, clip));
}

/*
 * Sets a line up again, as the clip may cut it. Its length is 0 if nothing is left. Returns how
 * many steps it has lost at its start.
 */
static int32_t clip_line(struct walk_block *block, size_t index, struct batch *batch,
                         struct box clip)
{
    const struct surface *surface = &batch->surfaces[0];
    struct fast_line *line = &block->lines[index].line;
    struct walk walk;
    line->length = 0;
    if (!walk_between(block->from[index], block->to[index], clip, &walk))
        return 0;
    struct walk_fractions fractions = walk_fractions_of(walk.major, walk.minor, walk.error);
    block->row[index] = batch->is_sideways ? walk.x : walk.y;
    line->offset = (int32_t)(walk.x * surface->step_x + walk.y * surface->step_y);
    line->fraction = (uint32_t)(fractions.fraction >> 32);
    line->slope = fractions.slope;
    line->length = (uint16_t)walk.count;
    batch->cost += line->length;
    return walk.skipped;
}

/* Kept out of the loop below, which would otherwise run out of registers. */
__attribute__((noinline)) static void add_in_parts(struct batch *batch, struct walk_block *block,
                                                   size_t index, const struct box *clip)
{
    if (block->route[index] == ROUTE_CLIP)
        clip_line(block, index, batch, *clip);
    if (block->lines[index].line.length > 0)
        cut(batch, block->lines[index].line, block->row[index], false);
}

void batch_add_lines(struct batch *batch, struct box clip, bool flips,
                     const struct list_line *lines, size_t count)
{
    struct walk_block block;
    set_up(&block, batch, clip, flips ? ENTRY_XOR_LINE : ENTRY_LINE, lines, count);
    for (size_t i = 0; i < count; i++) {
        if (__builtin_expect(block.route[i] >= 0, 1)) {
            struct entry *entry = batch_new_entry(batch, block.route[i]);
            entry->line = block.lines[i].line;
        } else {
            add_in_parts(batch, &block, i, &clip);
        }
    }
}

void batch_add_dashed_lines(struct batch *batch, struct box clip, struct dashes dashes,
                            const struct list_line *lines, size_t count)
{
    struct walk_block block;
    struct dash_steps steps[BLOCK_SIZE];
    set_up(&block, batch, clip, ENTRY_DASHED_LINE, lines, count);
    /* In a loop of their own, the lines' roots and divisions overlap. */
    for (size_t i = 0; i < count; i++) {
        int32_t skipped = block.route[i] == ROUTE_CLIP ? clip_line(&block, i, batch, clip) : 0;
        dash_steps_begin(&steps[i], dashes.dash, dashes.phases ? dashes.phases[i] : 0,
                         lines[i].from, lines[i].to, skipped);
    }
    for (size_t i = 0; i < count; i++) {
        const struct fast_line *line = &block.lines[i].line;
        if (line->length == 0)
            continue;
        uint32_t size = write_dashes(batch, &steps[i], line->length);
        cut(batch, *line, block.row[i], true);
        batch_take_shape_bytes(batch, size);
    }
}
