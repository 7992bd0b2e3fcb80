/*
 * The kernels that sample a stroke's pieces and paint aliased lines, compiled once for each level.
 * A block's 16 lines lie side by side.
 */
#pragma once

#include "paint_loops.h"

/* Adding this to a sample's number leaves its whole part in bits 32 to 47, and its fraction below.
 */
#define POINT_AT_32 0x1.8p20

VECTOR_INLINE doubles doubles_all(double value)
{
    return value - (doubles){0};
}

VECTOR_INLINE shorts shorts_all(int32_t value)
{
    return (shorts){0} + (uint16_t)value;
}

VECTOR_INLINE doubles half_chords(double radius, doubles offset)
{
    return doubles_root(doubles_greater((radius - offset) * (radius + offset), doubles_all(0)));
}

/* piece_at(), with the same operations in the same order. */
VECTOR_INLINE void piece_at_each(size_t pairs, bool is_ring, const struct piece *piece, doubles y,
                                 doubles *low, doubles *high)
{
    if (is_ring) {
        doubles offset = y - piece->centre.y;
        doubles near = piece->inner > 0 ? half_chords(piece->inner, offset) : doubles_all(0);
        doubles far = half_chords(piece->outer, offset);
        *low = doubles_greater(*low, piece->centre.x + (piece->left_of_centre ? -far : near));
        *high = doubles_lesser(*high, piece->centre.x + (piece->left_of_centre ? -near : far));
    }
    UNROLLED
    for (size_t i = 0; i < pairs; i++) {
        const struct side *left = &piece->sides[i][0];
        const struct side *right = &piece->sides[i][1];
        *low = doubles_greater(*low, left->through.x + (y - left->through.y) * left->slope);
        *high = doubles_lesser(*high, right->through.x + (y - right->through.y) * right->slope);
    }
}

/* 0, 1, 2 and so on. */
VECTOR_INLINE doubles doubles_counting(void)
{
    static const double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return (doubles)words_load(numbers);
}

/* Which lines of a block's parts are wanted. */
struct wanted_lines {
    shorts line, count; /* counted from the first that is wanted, so those before it wrap */
};

VECTOR_INLINE struct wanted_lines wanted_lines_of(int32_t start, struct range lines)
{
    static const _Alignas(32)
        uint16_t numbers[BLOCK_LINES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (struct wanted_lines){*(const shorts *)numbers + shorts_all(start - lines.first),
                                 shorts_all(lines.last - lines.first + 1)};
}

/* The samples have had POINT_AT_32 added. Equal ones make an empty line, however large. */
VECTOR_INLINE void store_lines(struct line_block *block, size_t part, struct wanted_lines *wanted,
                               const doubles *firsts, const doubles *ends)
{
    shorts first = shorts_within(firsts);
    shorts end = shorts_within(ends);
    shorts is_empty = (shorts)((first == end) | (wanted->line >= wanted->count));
    ((shorts *)block->first)[part] = first | is_empty;
    ((shorts *)block->end)[part] = end & ~is_empty;
    wanted->line += SHORT_LANES;
}

VECTOR_INLINE void sample_blocks(size_t pairs, bool is_ring, const struct piece *restrict piece,
                                 struct sample_grid grid, int32_t start, struct range lines,
                                 struct line_block *restrict blocks)
{
    double samples = grid.samples;
    double step = grid.samples == 1 ? 1 : 1.0 / SAMPLES_ACROSS;
    double in_tile = POINT_AT_32 - grid.left;
    struct interval x = interval_intersect(piece->bounds.x, grid.window);
    /* Every y is exact in a double, so a line's samples do not depend on where the block starts. */
    doubles y = (doubles_counting() + (start + 0.5)) * step - 0.5;
    struct wanted_lines wanted = wanted_lines_of(start, lines);
    for (; start <= lines.last; start += BLOCK_LINES, blocks++) {
        UNROLLED
        for (size_t part = 0; part < SHORT_VECTORS; part++) {
            doubles firsts[DOUBLE_VECTORS];
            doubles ends[DOUBLE_VECTORS];
            UNROLLED
            for (size_t i = 0; i < DOUBLE_VECTORS; i++, y += step * DOUBLE_LANES) {
                doubles low = doubles_all(x.low);
                doubles high = doubles_all(x.high);
                piece_at_each(pairs, is_ring, piece, y + NUDGE_Y, &low, &high);
                firsts[i] =
                    doubles_ceiling((doubles_lesser(low, high) - NUDGE_X + 0.5) * samples - 0.5) +
                    in_tile;
                ends[i] = doubles_ceiling((high - NUDGE_X + 0.5) * samples - 0.5) + in_tile;
            }
            store_lines(blocks, part, &wanted, firsts, ends);
        }
    }
}

/*
 * sample_blocks() for two pairs of sides, in half the operations: each side moves on by one
 * addition. That rounds differently, so it gives false if a sample is near enough to an edge for it
 * to matter.
 */
VECTOR_INLINE bool estimate_blocks(const struct piece *restrict piece, struct sample_grid grid,
                                   int32_t start, struct range lines,
                                   struct line_block *restrict blocks)
{
    const double samples = grid.samples;
    const double step = grid.samples == 1 ? 1 : 1.0 / SAMPLES_ACROSS;
    const double offset = (0.5 - NUDGE_X) * samples - 0.5 - grid.left;
    const double top = (start + 0.5) * step - 0.5 + NUDGE_Y;
    const double height = fabs(top) + (lines.last - start + BLOCK_LINES) * step;
    const struct interval x = interval_intersect(piece->bounds.x, grid.window);
    doubles edges[2][2];
    doubles strides[2][2];
    /* No term of either sum is larger than this, in pixels. */
    double size = fabs(x.low) + fabs(x.high) + SURFACE_SIDE_LIMIT;
    UNROLLED
    for (size_t i = 0; i < 4; i++) {
        const struct side *side = &piece->sides[i / 2][i % 2];
        double first = (side->through.x + (top - side->through.y) * side->slope) * samples + offset;
        edges[i / 2][i % 2] = first + doubles_counting() * side->slope;
        strides[i / 2][i % 2] = doubles_all(side->slope * DOUBLE_LANES);
        /* Where a side is near the window, its x is no more than the window's and this together. */
        size += (height + fabs(side->through.y)) * fabs(side->slope);
    }
    /* Each of up to 1024 roundings is off by 2^-53 of the size. */
    const double doubt = size * samples * 0x1p-43 + 0x1p-30;
    if (doubt > 0x1p-18)
        return false;
    /* Adding 1 and rounding down is rounding up, for a number that is not whole. */
    const doubles in_tile = doubles_all(POINT_AT_32 + 1 + doubt);
    const doubles leftmost = doubles_all(x.low * samples + offset);
    const doubles rightmost = doubles_all(x.high * samples + offset);
    struct wanted_lines wanted = wanted_lines_of(start, lines);
    words nearest = ~(words){0};
    for (; start <= lines.last; start += BLOCK_LINES, blocks++) {
        UNROLLED
        for (size_t part = 0; part < SHORT_VECTORS; part++) {
            doubles firsts[DOUBLE_VECTORS];
            doubles ends[DOUBLE_VECTORS];
            UNROLLED
            for (size_t i = 0; i < DOUBLE_VECTORS; i++) {
                doubles low = doubles_greater(doubles_greater(edges[0][0], edges[1][0]), leftmost);
                doubles high = doubles_lesser(doubles_lesser(edges[0][1], edges[1][1]), rightmost);
                firsts[i] = doubles_lesser(low, high) + in_tile;
                ends[i] = high + in_tile;
                nearest = words_lesser(nearest, words_lesser((words)firsts[i], (words)ends[i]));
                UNROLLED
                for (size_t j = 0; j < 4; j++)
                    edges[j / 2][j % 2] += strides[j / 2][j % 2];
            }
            store_lines(blocks, part, &wanted, firsts, ends);
        }
    }
    /* The words that are not fractions hold exponents, and are large. */
    return !ints_any(nearest <= (uint32_t)(2 * doubt * 0x1p32));
}

VECTOR_FUNCTION void sample_piece(const struct piece *piece, const struct sample_grid *grid,
                                  int32_t start, struct range lines, struct line_block *blocks)
{
    int32_t pairs = max32(piece->side_counts[0], piece->side_counts[1]);
    if (piece->outer > 0 && pairs <= 1)
        sample_blocks(1, true, piece, *grid, start, lines, blocks);
    else if (piece->outer > 0)
        sample_blocks(2, true, piece, *grid, start, lines, blocks);
    else if (pairs > 2)
        sample_blocks(SIDE_LIMIT, false, piece, *grid, start, lines, blocks);
    else if (!estimate_blocks(piece, *grid, start, lines, blocks))
        sample_blocks(2, false, piece, *grid, start, lines, blocks);
}

/* Of a block's 16 values. */
VECTOR_INLINE int32_t least_of(const uint16_t *values)
{
    const shorts *parts = (const shorts *)values;
    return shorts_least(shorts_lesser(parts[0], parts[SHORT_VECTORS - 1]));
}

/* By subtraction, as gcc's ~ for AVX-512 waits for its register's last value. */
VECTOR_INLINE int32_t greatest_of(const uint16_t *values)
{
    const shorts *parts = (const shorts *)values;
    const shorts most = shorts_all(UINT16_MAX);
    return UINT16_MAX - shorts_least(shorts_lesser(shorts_beyond(most, parts[0]),
                                                   shorts_beyond(most, parts[SHORT_VECTORS - 1])));
}

#ifdef HAS_MASKS
/* On a sideways surface, a block's lines are neighbours in memory. A NULL mixer stores. */
VECTOR_INLINE void paint_columns(size_t size, const struct painter *painter,
                                 const struct mixer *mixer, int32_t x, int32_t y,
                                 const struct line_block *block, int32_t rows)
{
    const struct surface surface = painter->surface;
    const words pixel = (words){0} + painter->paint.pixel;
    bool is_reversed = surface.step_y < 0;
    for (; rows > 0; rows -= BLOCK_LINES, y += BLOCK_LINES, block++) {
        shorts first = *(const shorts *)block->first;
        shorts end = *(const shorts *)block->end;
        if (is_reversed) {
            first = shorts_reversed(first);
            end = shorts_reversed(end);
        }
        int32_t column = least_of(block->first);
        int32_t limit = greatest_of(block->end);
        for (shorts sample = shorts_all(column); column < limit; column++, sample += 1) {
            uint8_t *top =
                surface_address(&surface, x + column, is_reversed ? y + BLOCK_LINES - 1 : y);
            uint32_t mask = lines_holding(first, end, sample);
            masked_store(size, top, mask,
                         mixer ? mix_whole(mixer, masked_load(size, top, mask)) : pixel);
        }
    }
}

VECTOR_INLINE void paint_sideways(size_t size, const struct painter *painter, int32_t x, int32_t y,
                                  const struct line_block *blocks, int32_t rows)
{
    if (painter->paint.stores) {
        paint_columns(size, painter, NULL, x, y, blocks, rows);
    } else {
        const struct mixer mixer = mixer_of(painter, NULL);
        paint_columns(size, painter, &mixer, x, y, blocks, rows);
    }
}
#endif

/* For a surface that is not rotated. */
VECTOR_INLINE void store_blocks(size_t size, const struct painter *painter, int32_t x, int32_t y,
                                const struct line_block *block, int32_t rows)
{
    uint8_t *left = surface_address(&painter->surface, x, y);
    ptrdiff_t pitch = painter->surface.step_y;
    uint32_t pixel = painter->paint.pixel;
    for (ptrdiff_t row = 0; rows > 0; rows -= BLOCK_LINES, block++) {
        size_t lines = (size_t)min32(rows, BLOCK_LINES);
        for (size_t i = 0; i < lines; i++, row += pitch) {
            /* An empty line stores no pixels at sample 0, which spares a branch. */
            int32_t end = block->end[i];
            int32_t first = min32(block->first[i], end);
            store_neighbours(size, left + row + (size_t)first * size, end - first, pixel);
        }
    }
}

VECTOR_INLINE void paint_as_spans(const struct painter *painter, int32_t x, int32_t y,
                                  const struct line_block *blocks, int32_t rows)
{
    struct span spans[4 * BLOCK_LINES];
    size_t count = 0;
    for (int32_t row = 0; row < rows; row++) {
        const struct line_block *block = &blocks[row / BLOCK_LINES];
        spans[count] = (struct span){y + row, x + block->first[row % BLOCK_LINES],
                                     x + block->end[row % BLOCK_LINES] - 1};
        count += block->end[row % BLOCK_LINES] > 0;
        if (count == ARRAY_LENGTH(spans) || row + 1 == rows) {
            paint_spans(painter, spans, count);
            count = 0;
        }
    }
}

VECTOR_FUNCTION void paint_lines(const struct painter *painter, int32_t x, int32_t y,
                                 const struct line_block *blocks, int32_t rows)
{
    size_t size = surface_pixel_size(&painter->surface);
#ifdef HAS_MASKS
    if (size != 3 && labs(painter->surface.step_y) == (long)size) {
        if (size == 4)
            paint_sideways(4, painter, x, y, blocks, rows);
        else
            paint_sideways(2, painter, x, y, blocks, rows);
        return;
    }
#endif
    if (painter->paint.stores && painter->surface.step_x == (ptrdiff_t)size)
        WITH_PIXEL_SIZE(size, store_blocks, painter, x, y, blocks, rows);
    else
        paint_as_spans(painter, x, y, blocks, rows);
}
