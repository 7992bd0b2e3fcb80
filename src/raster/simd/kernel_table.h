/* Defines a level's KERNELS, once all of its other kernels have been defined. */
#pragma once

#include "kernels.h"
#include "walk_loops.h"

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
