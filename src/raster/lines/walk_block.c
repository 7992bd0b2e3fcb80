#include "raster/walk_block.h"

#include "../simd/kernels.h"

struct box walk_block_set_up(struct walk_block *block, size_t count, const struct walk_grid *grid)
{
    for (size_t i = count; i < WALK_BLOCK_SIZE; i++) {
        block->x0[i] = block->x0[0];
        block->y0[i] = block->y0[0];
        block->x1[i] = block->x1[0];
        block->y1[i] = block->y1[0];
    }
    return simd()->set_up_walks(block, grid);
}
