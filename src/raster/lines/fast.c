/*
 * The loop that draws a default `line`: the pointer-stepping loop of bresenham.c, with no branch.
 *
 * There, with n = major and m = minor, the decision value d gains 2m at each step, and loses 2n
 * when it has reached 0 and the step goes across. So f = (d - 2m + 2n) / 2n always lies from 0 to
 * below 1. It is how far the true line, raised by half a pixel, has come into the present pixel.
 * Dividing the loop through by 2n turns
 *
 *     "d >= 0"                   into   "f + m/n reaches 1"
 *     "d += 2m, perhaps -= 2n"   into   "f += m/n, and drop the whole part"
 *
 * With f and m/n held as binary fractions, one addition does both: the sum wraps, and its carry is
 * the decision. The carry picks one of two pointer steps, so short lines have nothing to
 * mispredict. raster/fast.h shows that rounding the two fractions changes no pixel.
 */
#include "raster/fast.h"

#include "../simd/kernels.h"
#include "raster/scanout.h"

enum {
    /* Whole bytes that an unaligned 64-bit load is sure to hold. */
    BITS_IN_A_LOAD = 56,
};

ALWAYS_INLINE void step_by_carries(size_t size, bool flips, struct fast_target target,
                                   const struct fast_line *line)
{
    const uint32_t pixel = line->pixel;
    const ptrdiff_t straight = target.steps->along[line->octant];
    const ptrdiff_t diagonal = straight + target.steps->across[line->octant];
    struct walk_fractions fractions = {line->slope, (uint64_t)line->fraction << 32};
    ptrdiff_t offset = line->offset;
    uint32_t left = line->length;
    do {
        uint32_t value = flips ? pixel ^ pixel_load(target.origin + offset, size) : pixel;
        pixel_store(target.origin + offset, size, value);
        if (target.scanout)
            scanout_store(target.scanout + offset, size, value);
        offset += walk_fractions_step(&fractions) ? diagonal : straight;
    } while (--left > 0);
}

ALWAYS_INLINE size_t draw_run(size_t size, bool flips, struct fast_target target,
                              const struct fast_line *lines, const struct fast_line *end)
{
    const uint8_t tag = lines->tag;
    const struct fast_line *line = lines;
    for (; line < end && line->tag == tag; line++)
        step_by_carries(size, flips, target, line);
    return (size_t)(line - lines);
}

/* Dense drawing has no scanout, and gets loops in which no test is left. */
size_t fast_draw(const struct fast_target *target, bool flips, const struct fast_line *lines,
                 const struct fast_line *end)
{
    const size_t size = target->pixel_size;
    const struct fast_target dense = {target->origin, NULL, size, target->steps};
    if (target->scanout)
        return WITH_PIXEL_SIZE(size, draw_run, flips, *target, lines, end);
    return flips ? WITH_PIXEL_SIZE(size, draw_run, true, dense, lines, end)
                 : WITH_PIXEL_SIZE(size, draw_run, false, dense, lines, end);
}

/* Goes from one lit pixel straight to the next: step i has risen floor(f + i * m/n). */
ALWAYS_INLINE void leap_over_gaps(size_t size, struct fast_target target,
                                  const struct fast_line *line, const char *dashes, uint32_t first)
{
    const struct fast_line held = *line; /* or each store would reload it */
    const uint32_t pixel = line->pixel;
    const ptrdiff_t along = target.steps->along[line->octant];
    const ptrdiff_t across = target.steps->across[line->octant];
    const ptrdiff_t start = line->offset;
    for (int32_t done = 0, length = line->length; done < length; done += BITS_IN_A_LOAD) {
        uint64_t bits;
        memcpy(&bits, dashes + (first + (uint32_t)done) / 8, sizeof bits);
        bits = bits >> first % 8 & ~(UINT64_MAX << min32(length - done, BITS_IN_A_LOAD));
        for (; bits != 0; bits &= bits - 1) {
            ptrdiff_t step = done + __builtin_ctzll(bits);
            ptrdiff_t offset = start + step * along + fast_rise(&held, step) * across;
            pixel_store(target.origin + offset, size, pixel);
            if (target.scanout)
                scanout_store(target.scanout + offset, size, pixel);
        }
    }
}

void fast_draw_dashed(const struct fast_target *target, const struct fast_line *line,
                      const char *bits, uint32_t first)
{
    WITH_PIXEL_SIZE(target->pixel_size, leap_over_gaps, *target, line, bits, first);
}

struct octant_steps octant_steps_of(const struct surface *surface)
{
    struct octant_steps steps;
    for (int octant = 0; octant < OCTANTS; octant++) {
        int32_t step_x = (int32_t)(octant & OCTANT_LEFT ? -surface->step_x : surface->step_x);
        int32_t step_y = (int32_t)(octant & OCTANT_UP ? -surface->step_y : surface->step_y);
        steps.along[octant] = octant & OCTANT_STEEP ? step_y : step_x;
        steps.across[octant] = octant & OCTANT_STEEP ? step_x : step_y;
    }
    return steps;
}

void walk_block_set_up(struct walk_block *block, size_t count, const struct walk_grid *grid)
{
    for (size_t i = count; i < WALK_BLOCK_SIZE; i++) {
        block->from[i] = block->from[0];
        block->to[i] = block->to[0];
        block->pixel[i] = 0;
    }
    simd()->set_up_walks(block, (int32_t)count, grid);
}
