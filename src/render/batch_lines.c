#include "batch_lines.h"

#include <stdlib.h>

#include "raster/walk.h"

enum {
    SLOPE_BITS = WALK_SLOPE_BITS,
    FRACTION_SHIFT = SLOPE_BITS - 32,
    LINE_COST = 8,
};

enum {
    ROUTE_CUT = -1,
    ROUTE_CLIP = -2,
};

/* A few lines, a column for each value, so that the compiler sets them up in vector registers. */
struct block {
    fixed x0[BLOCK_SIZE], y0[BLOCK_SIZE], x1[BLOCK_SIZE], y1[BLOCK_SIZE];
    int32_t route[BLOCK_SIZE]; /* its only band, ROUTE_CUT or ROUTE_CLIP */
    /* The walk of a line that lies inside the clip; for another, these mean nothing. */
    int32_t row[BLOCK_SIZE], major[BLOCK_SIZE], minor[BLOCK_SIZE], error[BLOCK_SIZE];
    uint32_t offset[BLOCK_SIZE], length[BLOCK_SIZE], octant[BLOCK_SIZE];
    uint64_t slope[BLOCK_SIZE], fraction[BLOCK_SIZE];
};

ALWAYS_INLINE void load_block(struct block *block, const struct list_line *lines, size_t count)
{
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        const struct list_line *line = &lines[i < count ? i : 0];
        block->x0[i] = line->from.x;
        block->y0[i] = line->from.y;
        block->x1[i] = line->to.x;
        block->y1[i] = line->to.y;
    }
}

/* With a mask of all ones or none. Unlike the operator, these never become branches. */
ALWAYS_INLINE int32_t choose(int32_t mask, int32_t if_set, int32_t if_clear)
{
    return (if_set & mask) | (if_clear & ~mask);
}

ALWAYS_INLINE int32_t negate_if(int32_t mask, int32_t value)
{
    return (value ^ mask) - mask;
}

/* Returns a box round all the lines. */
ALWAYS_INLINE struct box route_block(struct block *block, const struct batch *batch,
                                     struct box clip)
{
    const int32_t upright = -(int32_t)batch->is_upright;
    const int32_t shift = batch->shift;
    struct box all = BOX_EMPTY;
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        struct box box = walk_bounds((struct point){block->x0[i], block->y0[i]},
                                     (struct point){block->x1[i], block->y1[i]});
        int32_t margins =
            (box.x0 - clip.x0) | (clip.x1 - box.x1) | (box.y0 - clip.y0) | (clip.y1 - box.y1);
        int32_t first = choose(upright, box.x0, box.y0) >> shift;
        int32_t last = choose(upright, box.x1, box.y1) >> shift;
        block->route[i] = choose(margins >> 31, ROUTE_CLIP, first | -(first != last));
        all = box_enclosing(all, box);
    }
    return all;
}

/* walk_between() with no clip and no branch. Its products fit 32 bits for a line on a screen. */
ALWAYS_INLINE void walk_block(struct block *block, const struct batch *batch)
{
    const int32_t upright = -(int32_t)batch->is_upright;
    const uint32_t step_x = (uint32_t)batch->surfaces[0].step_x;
    const uint32_t step_y = (uint32_t)batch->surfaces[0].step_y;
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        int32_t left = (block->x1[i] - block->x0[i]) >> 31;
        int32_t up = (block->y1[i] - block->y0[i]) >> 31;
        int32_t width = negate_if(left, block->x1[i] - block->x0[i]);
        int32_t height = negate_if(up, block->y1[i] - block->y0[i]);
        int32_t steep = (width - height) >> 31;
        int32_t major = choose(steep, height, width + (width == 0));
        int32_t minor = choose(steep, width, height);
        int32_t backwards = choose(steep, up, left);
        int32_t falling = choose(steep, left, up);

        fixed along = choose(steep, block->y0[i], block->x0[i]);
        int32_t place = fixed_round(along);
        int32_t last_place = fixed_round(choose(steep, block->y1[i], block->x1[i]));
        fixed start = negate_if(falling, choose(steep, block->x0[i], block->y0[i])) + FIXED_ONE / 2;
        int32_t lead = negate_if(backwards, place * FIXED_ONE - along);
        int32_t error = (int32_t)((uint32_t)(start & (FIXED_ONE - 1)) * (uint32_t)major +
                                  (uint32_t)lead * (uint32_t)minor) >>
                        FIXED_SHIFT;
        int32_t under = error >> 31;
        int32_t over = -(error >= major);
        int32_t across = negate_if(falling, (start >> FIXED_SHIFT) + under - over);
        int32_t x = choose(steep, across, place);
        int32_t y = choose(steep, place, across);

        block->row[i] = choose(upright, x, y);
        block->major[i] = major;
        block->minor[i] = minor;
        block->error[i] = error + (major & under) - (major & over);
        block->offset[i] = (uint32_t)x * step_x + (uint32_t)y * step_y;
        block->length[i] = (uint32_t)negate_if(backwards, last_place - place) + 1;
        block->octant[i] =
            (uint32_t)((left & OCTANT_LEFT) | (up & OCTANT_UP) | (steep & OCTANT_STEEP));
    }
}

/* `row` is that of the first pixel. */
ALWAYS_INLINE void cut(struct batch *batch, struct entry whole, int32_t row)
{
    const uint64_t slope = whole.slope >> (64 - SLOPE_BITS);
    const uint64_t fraction = (uint64_t)whole.fraction << FRACTION_SHIFT;
    /* Rows go by either at every step, or as the line steps across. */
    const uint64_t along = -(uint64_t)(((whole.octant & OCTANT_STEEP) != 0) != batch->is_upright);
    const uint64_t row_slope = (slope & ~along) | (along & UINT64_C(1) << SLOPE_BITS);
    const uint64_t row_fraction = fraction & ~along;
    const int32_t back = -((whole.octant & (batch->is_upright ? OCTANT_LEFT : OCTANT_UP)) != 0);
    const int32_t band_rows = 1 << batch->shift;
    const int32_t rise = (int32_t)((row_fraction + (whole.length - 1U) * row_slope) >> SLOPE_BITS);
    const int32_t step_along = batch->step_along[whole.octant];
    const int32_t step_across = batch->step_across[whole.octant];
    const double steps_per_unit = 1 / (double)(int64_t)(row_slope + (row_slope == 0));

    struct entry part = whole;
    uint32_t first = 0;
    int32_t band = row >> batch->shift;
    for (int32_t edge = band_rows - ((row ^ back) & (band_rows - 1)); edge <= rise;
         edge += band_rows, band += back | 1) {
        /* The first step that has crossed so many rows. The estimate is right, or one short. */
        int64_t distance = (int64_t)(((uint64_t)edge << SLOPE_BITS) - row_fraction);
        uint32_t next = (uint32_t)(int32_t)((double)distance * steps_per_unit);
        next += (int64_t)(next * row_slope) < distance;
        part.length = (uint16_t)(next - first);
        *batch_new_entry(batch, band) = part;

        uint64_t across = fraction + next * slope;
        part.offset = whole.offset + (int32_t)next * step_along +
                      (int32_t)(across >> SLOPE_BITS) * step_across;
        part.fraction = (uint32_t)(across >> FRACTION_SHIFT);
        first = next;
    }
    part.length = (uint16_t)(whole.length - first);
    *batch_new_entry(batch, band) = part;
}

/* Returns the number of visible pixels. */
__attribute__((noinline)) static uint32_t clip_and_add(struct batch *batch, struct box clip,
                                                       enum entry_kind kind,
                                                       const struct list_line *line)
{
    struct walk walk;
    if (!walk_between(line->from, line->to, clip, &walk))
        return 0;
    struct entry whole = {
        .offset =
            (int32_t)(walk.x * batch->surfaces[0].step_x + walk.y * batch->surfaces[0].step_y),
        .pixel = line->pixel,
        .length = (uint16_t)walk.count,
        .kind = (uint8_t)kind,
        .octant = (uint8_t)((walk.sign_x < 0) * OCTANT_LEFT | (walk.sign_y < 0) * OCTANT_UP |
                            walk.steep * OCTANT_STEEP)};
    struct walk_fractions fractions = walk_fractions_of(walk.major, walk.minor, walk.error);
    whole.slope = fractions.slope;
    whole.fraction = (uint32_t)(fractions.fraction >> 32);
    cut(batch, whole, batch->is_upright ? walk.x : walk.y);
    return whole.length;
}

static struct box set_up(struct block *block, const struct batch *batch, struct box clip,
                         const struct list_line *lines, size_t count)
{
    load_block(block, lines, count);
    walk_block(block, batch);
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        struct walk_fractions fractions =
            walk_fractions_of(block->major[i], block->minor[i], block->error[i]);
        block->slope[i] = fractions.slope;
        block->fraction[i] = fractions.fraction;
    }
    return route_block(block, batch, clip);
}

void batch_add_lines(struct batch *batch, struct box clip, bool flips,
                     const struct list_line *lines, size_t count)
{
    enum entry_kind kind = flips ? ENTRY_XOR_LINE : ENTRY_LINE;
    uint32_t pixels = 0;
    struct block block;
    struct box bounds = set_up(&block, batch, clip, lines, count);
    for (size_t i = 0; i < count; i++) {
        struct entry whole = {.offset = (int32_t)block.offset[i],
                              .pixel = lines[i].pixel,
                              .fraction = (uint32_t)(block.fraction[i] >> 32),
                              .length = (uint16_t)block.length[i],
                              .kind = (uint8_t)kind,
                              .octant = (uint8_t)block.octant[i],
                              .slope = block.slope[i]};
        if (block.route[i] >= 0)
            *batch_new_entry(batch, block.route[i]) = whole;
        else if (block.route[i] == ROUTE_CUT)
            cut(batch, whole, block.row[i]);
        else
            block.length[i] = clip_and_add(batch, clip, kind, &lines[i]);
        pixels += block.length[i];
    }
    batch->cost += pixels + LINE_COST * (uint32_t)count;
    batch->damage = box_union(batch->damage, box_intersect(bounds, clip));
}
