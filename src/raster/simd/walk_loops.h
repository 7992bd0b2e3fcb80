/* Plain loops with no branches and a fixed count, which the compiler vectorises at each level. */
#pragma once

#include "raster/fast.h"

/* `mask` is all ones or all zeros. Unlike ?:, these two never compile to branches. */
ALWAYS_INLINE int32_t choose(int32_t mask, int32_t if_set, int32_t if_clear)
{
    return (if_set & mask) | (if_clear & ~mask);
}

ALWAYS_INLINE int32_t negate_if(int32_t mask, int32_t value)
{
    return (value ^ mask) - mask;
}

/* What the loops below hand on to each other. */
struct walk_columns {
    _Alignas(64) fixed x0[WALK_BLOCK_SIZE];
    fixed y0[WALK_BLOCK_SIZE], x1[WALK_BLOCK_SIZE], y1[WALK_BLOCK_SIZE];
    int32_t major[WALK_BLOCK_SIZE], minor[WALK_BLOCK_SIZE], error[WALK_BLOCK_SIZE];
    uint32_t offset[WALK_BLOCK_SIZE], length[WALK_BLOCK_SIZE], octant[WALK_BLOCK_SIZE];
};

ALWAYS_INLINE void route_each(struct walk_block *block, const struct walk_columns *columns,
                              int32_t count, struct walk_grid grid)
{
    const int32_t sideways = -(int32_t)grid.is_sideways;
    const int32_t shift = grid.shift;
    const struct box clip = grid.clip;
    struct box all = BOX_EMPTY;
    uint32_t pixels = 0;
    for (int32_t i = 0; i < WALK_BLOCK_SIZE; i++) {
        struct box box = walk_bounds((struct point){columns->x0[i], columns->y0[i]},
                                     (struct point){columns->x1[i], columns->y1[i]});
        int32_t margins =
            (box.x0 - clip.x0) | (clip.x1 - box.x1) | (box.y0 - clip.y0) | (clip.y1 - box.y1);
        int32_t first = choose(sideways, box.x0, box.y0) >> shift;
        int32_t last = choose(sideways, box.x1, box.y1) >> shift;
        block->route[i] = choose(margins >> 31, ROUTE_CLIP, first | -(first != last));
        all = box_enclosing(all, box);
        pixels += columns->length[i] & (uint32_t)((~margins & (i - count)) >> 31);
    }
    block->bounds = all;
    block->pixels = pixels;
}

/* walk_between() with no clip and no branch. Its products fit 32 bits for a line on a screen. */
ALWAYS_INLINE void walk_each(struct walk_block *block, struct walk_columns *columns,
                             struct walk_grid grid)
{
    const int32_t sideways = -(int32_t)grid.is_sideways;
    const uint32_t step_x = grid.step_x;
    const uint32_t step_y = grid.step_y;
    for (size_t i = 0; i < WALK_BLOCK_SIZE; i++) {
        int32_t left = (columns->x1[i] - columns->x0[i]) >> 31;
        int32_t up = (columns->y1[i] - columns->y0[i]) >> 31;
        int32_t width = negate_if(left, columns->x1[i] - columns->x0[i]);
        int32_t height = negate_if(up, columns->y1[i] - columns->y0[i]);
        int32_t steep = (width - height) >> 31;
        int32_t major = choose(steep, height, width + (width == 0));
        int32_t minor = choose(steep, width, height);
        int32_t backwards = choose(steep, up, left);
        int32_t falling = choose(steep, left, up);

        fixed along = choose(steep, columns->y0[i], columns->x0[i]);
        int32_t place = fixed_round(along);
        int32_t last_place = fixed_round(choose(steep, columns->y1[i], columns->x1[i]));
        fixed start =
            negate_if(falling, choose(steep, columns->x0[i], columns->y0[i])) + FIXED_ONE / 2;
        int32_t lead = negate_if(backwards, place * FIXED_ONE - along);
        int32_t error = (int32_t)((uint32_t)(start & (FIXED_ONE - 1)) * (uint32_t)major +
                                  (uint32_t)lead * (uint32_t)minor) >>
                        FIXED_SHIFT;
        int32_t under = error >> 31;
        int32_t over = -(error >= major);
        int32_t across = negate_if(falling, (start >> FIXED_SHIFT) + under - over);
        int32_t x = choose(steep, across, place);
        int32_t y = choose(steep, place, across);

        block->row[i] = choose(sideways, x, y);
        columns->major[i] = major;
        columns->minor[i] = minor;
        columns->error[i] = error + (major & under) - (major & over);
        columns->offset[i] = (uint32_t)x * step_x + (uint32_t)y * step_y;
        columns->length[i] = (uint32_t)negate_if(backwards, last_place - place) + 1;
        columns->octant[i] =
            (uint32_t)((left & OCTANT_LEFT) | (up & OCTANT_UP) | (steep & OCTANT_STEEP));
    }
}

_Static_assert(offsetof(struct fast_line, length) == 12 &&
                   offsetof(struct fast_line, octant) == 15 &&
                   offsetof(struct fast_line, slope) == 16,
               "a line is packed as three words");

static TARGET void set_up_walks(struct walk_block *block, int32_t count,
                                const struct walk_grid *given)
{
    /* A copy, which no store to the block can change. */
    const struct walk_grid grid = *given;
    struct walk_columns columns;
    for (size_t i = 0; i < WALK_BLOCK_SIZE; i++) {
        columns.x0[i] = block->from[i].x;
        columns.y0[i] = block->from[i].y;
        columns.x1[i] = block->to[i].x;
        columns.y1[i] = block->to[i].y;
    }
    walk_each(block, &columns, grid);
    route_each(block, &columns, count, grid);
    /* In whole words, as the compiler would store fields of several sizes one by one. */
    for (size_t i = 0; i < WALK_BLOCK_SIZE; i++) {
        struct walk_fractions fractions =
            walk_fractions_of(columns.major[i], columns.minor[i], columns.error[i]);
        uint32_t rest =
            (columns.length[i] & UINT16_MAX) | (uint32_t)grid.tag << 16 | columns.octant[i] << 24;
        block->lines[i].words[0] = columns.offset[i] | (uint64_t)block->pixel[i] << 32;
        block->lines[i].words[1] = fractions.fraction >> 32 | (uint64_t)rest << 32;
        block->lines[i].words[2] = fractions.slope;
    }
}

#define FOUR(each, first) each(first), each((first) + 1), each((first) + 2), each((first) + 3)
#define SIXTEEN(each, first) \
    FOUR(each, first), FOUR(each, (first) + 4), FOUR(each, (first) + 8), FOUR(each, (first) + 12)
#define NUMBER(i) (i)
#define BIT(i) (1U << (i))

static TARGET uint64_t steps_up_to(uint32_t first, uint32_t stride, uint32_t limit)
{
    /* From tables, or the compiler builds its vectors a lane at a time. */
    static const uint32_t numbers[] = {SIXTEEN(NUMBER, 0), SIXTEEN(NUMBER, 16)};
    static const uint32_t bits[] = {SIXTEEN(BIT, 0), SIXTEEN(BIT, 16)};
    uint32_t low = 0;
    uint32_t high = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(bits); i++) {
        uint32_t value = first + numbers[i] * stride;
        low |= bits[i] & -(uint32_t)(value <= limit);
        high |= bits[i] & -(uint32_t)(value + 32 * stride <= limit);
    }
    return (uint64_t)high << 32 | low;
}
