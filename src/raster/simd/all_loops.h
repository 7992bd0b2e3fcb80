/* A level includes this, to compile every kernel and define its KERNELS. */
#pragma once

#include "cell_loops.h"
#include "paint_loops.h"
#include "stroke_loops.h"
#include "walk_loops.h"

VECTOR_FUNCTION void set_up_walks(struct walk_block *block, int32_t count,
                                  const struct walk_grid *grid)
{
    set_up_each_walk(block, count, *grid);
}

VECTOR_FUNCTION uint64_t steps_up_to(uint32_t first, uint32_t stride, uint32_t limit)
{
    return each_step_up_to(first, stride, limit);
}

const struct kernels KERNELS = {
    .paint_spans = paint_spans,
    .paint_pixels = paint_pixels,
    .paint_coverage = paint_coverage,
    .store_wide_rows = store_wide_rows,
    .sample_piece = sample_piece,
    .paint_lines = paint_lines,
    .add_blocks = add_blocks,
    .count_blocks = count_blocks,
    .count_cells = count_cells,
    .set_up_walks = set_up_walks,
    .steps_up_to = steps_up_to,
#ifdef HAS_MASKS
    .paints_sideways = true,
#endif
};
