/* The stroke kernels, compiled once for each level. A block's 16 lines lie side by side. */
#pragma once

#include "paint_loops.h"
#include "walk_loops.h"

enum {
    /* On a row no wider than this, it is not worth looking for whole pixels. */
    NARROW_ROW = 2 * CELL_SLACK,
};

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

VECTOR_INLINE void sample_blocks(size_t pairs, bool is_ring, const struct piece *restrict piece,
                                 struct sample_grid grid, int32_t start, struct range lines,
                                 struct line_block *restrict blocks)
{
    static const double offsets[] = {0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5};
    static const _Alignas(32)
        uint16_t numbers[BLOCK_LINES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    double samples = grid.samples;
    double step = grid.samples == 1 ? 1 : 1.0 / SAMPLES_ACROSS;
    struct interval x = interval_intersect(piece->bounds.x, grid.window);
    /* Every y is exact in a double, so a line's samples do not depend on where the block starts. */
    doubles y = ((doubles)words_load(offsets) + (double)start) * step - 0.5;
    shorts line = *(const shorts *)numbers + shorts_all(start - lines.first);
    shorts last = shorts_all(lines.last - lines.first);
    for (; start <= lines.last; start += BLOCK_LINES, blocks++) {
        UNROLLED
        for (size_t part = 0; part < SHORT_VECTORS; part++, line += SHORT_LANES) {
            doubles lows[DOUBLE_VECTORS];
            doubles highs[DOUBLE_VECTORS];
            UNROLLED
            for (size_t i = 0; i < DOUBLE_VECTORS; i++, y += step * DOUBLE_LANES) {
                doubles low = doubles_all(x.low);
                doubles high = doubles_all(x.high);
                piece_at_each(pairs, is_ring, piece, y + NUDGE_Y, &low, &high);
                lows[i] = (doubles_lesser(low, high) - NUDGE_X + 0.5) * samples - 0.5;
                highs[i] = (high - NUDGE_X + 0.5) * samples - 0.5;
            }
            shorts first = shorts_ceiling(lows);
            shorts end = shorts_ceiling(highs);
            shorts is_empty = (shorts)((first == end) | (line > last));
            ((shorts *)blocks->first)[part] = (first - shorts_all(grid.left)) | is_empty;
            ((shorts *)blocks->end)[part] = (end - shorts_all(grid.left)) & ~is_empty;
        }
    }
}

VECTOR_FUNCTION void sample_piece(const struct piece *piece, const struct sample_grid *grid,
                                  int32_t start, struct range lines, struct line_block *blocks)
{
    int32_t pairs = max32(piece->side_counts[0], piece->side_counts[1]);
    if (piece->outer > 0 && pairs <= 1)
        sample_blocks(1, true, piece, *grid, start, lines, blocks);
    else if (piece->outer > 0)
        sample_blocks(2, true, piece, *grid, start, lines, blocks);
    else if (pairs <= 2)
        sample_blocks(2, false, piece, *grid, start, lines, blocks);
    else
        sample_blocks(SIDE_LIMIT, false, piece, *grid, start, lines, blocks);
}

/* The least of 16 values, after each is xored with `flip`. */
VECTOR_INLINE int32_t least_flipped(const uint16_t *values, uint16_t flip)
{
    const shorts *parts = (const shorts *)values;
    return shorts_least(shorts_lesser(parts[0] ^ flip, parts[SHORT_VECTORS - 1] ^ flip)) ^ flip;
}

VECTOR_INLINE int32_t least_of(const uint16_t *values)
{
    return least_flipped(values, 0);
}

VECTOR_INLINE int32_t greatest_of(const uint16_t *values)
{
    return least_flipped(values, UINT16_MAX);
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

/* A row of cells, and the end of the list. */
struct cell_row {
    struct cell *cells;
    uint32_t place;
    uint32_t *list;
};

/* Adds to columns `column` up to `limit`. */
VECTOR_INLINE void add_to_columns(struct cell_row *row, const struct line_block *block,
                                  int32_t column, int32_t limit)
{
    typedef uint32_t places __attribute__((vector_size(4 * CELL_SLACK)));
    shorts first[SHORT_VECTORS];
    shorts end[SHORT_VECTORS];
    UNROLLED
    for (size_t part = 0; part < SHORT_VECTORS; part++) {
        first[part] = ((const shorts *)block->first)[part];
        end[part] =
            shorts_lesser(((const shorts *)block->end)[part], shorts_all(limit * SAMPLES_ACROSS));
    }
    uint32_t *list = row->list;
    row->list += limit - column;
    for (shorts left = shorts_all(column * SAMPLES_ACROSS); column < limit;
         column += CELL_SLACK, list += CELL_SLACK) {
        places listed = (places){0, 1, 2, 3} + (row->place + (uint32_t)column);
        memcpy(list, &listed, sizeof listed);
        UNROLLED
        for (int32_t i = 0; i < CELL_SLACK; i++, left += SAMPLES_ACROSS) {
            UNROLLED
            for (size_t part = 0; part < SHORT_VECTORS; part++)
                ((shorts *)row->cells[column + i].lines)[part] |=
                    shorts_bits_from(first[part], left) & ~shorts_bits_from(end[part], left);
        }
    }
}

VECTOR_FUNCTION void add_to_cells(struct cells *cells, int32_t y, const struct line_block *blocks,
                                  int32_t rows)
{
    uint32_t place = place_of(cells->x, y);
    struct cell_row row = {cell_at(cells, place), place, cells->places + cells->count};
    int32_t stride = cells->stride;
    const struct surface surface = cells->surface ? *cells->surface : (struct surface){0};
    for (const struct line_block *block = blocks; block < blocks + rows;
         block++, row.cells += stride, row.place += place_of(0, 1)) {
        int32_t column = least_of(block->first) / SAMPLES_ACROSS;
        int32_t limit = (greatest_of(block->end) + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS;
        if (column >= limit)
            continue;
        if (surface.origin)
            __builtin_prefetch(surface_address(&surface, cells->x + column, place_y(row.place)), 1);
        if (limit - column > NARROW_ROW && cells->may_use_full) {
            int32_t full = (greatest_of(block->first) + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS;
            int32_t full_limit = least_of(block->end) / SAMPLES_ACROSS;
            if (full < full_limit) {
                add_to_columns(&row, block, column, full);
                cells_fill(cells, place_y(row.place), cells->x + full, cells->x + full_limit - 1);
                column = full_limit;
            }
        }
        add_to_columns(&row, block, column, limit);
    }
    cells->count = (size_t)(row.list - cells->places);
}

#ifdef HAS_MASKS
/* Leaves whole numbers of samples in `counts`. */
VECTOR_INLINE size_t count_listed(const struct cells *cells, void *counts)
{
    uint32_t *places = cells->places;
    size_t count = cells->count;
    uint32_t first = place_of(cells->x, cells->y);
    uint32_t stride = (uint32_t)cells->stride;
    uint8_t *grid = (uint8_t *)cells->grid;
    size_t kept = 0;
    for (size_t i = 0; i < count; i += LANES) {
        /* Lanes past the end repeat a cell, and find it clear. */
        words place = words_choose((ints)words_counting() < (int32_t)(count - i),
                                   words_load(places + i), (words){0} + places[i]);
        words offset = place - first;
        _Alignas(VECTOR_BYTES) uint32_t offsets[LANES];
        words_store(offsets,
                    ((offset >> 16) * stride + (offset & UINT16_MAX)) * sizeof(struct cell));
        /* Loads are cheaper than taking lanes out of a register. */
        __asm__("" : "+m"(offsets));
        kept += list_unless_zero(place, take_cells(grid, offsets), places + kept,
                                 (uint32_t *)counts + kept);
    }
    return kept;
}
#else
VECTOR_INLINE size_t count_listed(const struct cells *listed, void *counts)
{
    const struct cells cells = *listed;
    size_t kept = 0;
    for (size_t i = 0; i < cells.count; i++) {
        uint32_t place = cells.places[i];
        shorts *lines = (shorts *)cell_at(&cells, place);
        uint32_t count = count_bits(lines);
        UNROLLED
        for (size_t part = 0; part < SHORT_VECTORS; part++)
            lines[part] = (shorts){0};
        cells.places[kept] = place;
        memcpy((uint32_t *)counts + kept, &count, sizeof count);
        kept += count > 0;
    }
    return kept;
}
#endif

VECTOR_FUNCTION void count_cells(struct cells *cells, float ink, float *shares)
{
    size_t count = count_listed(cells, shares);
    for (size_t i = 0; i < count; i += LANES)
        words_store(shares + i,
                    (words)(floats_of(words_load(shares + i)) * (ink / SAMPLES_IN_CELL)));
    cells->count = count;
}

VECTOR_FUNCTION struct box set_up_walks(struct walk_block *block, const struct walk_grid *grid)
{
    return set_up_each_walk(block, *grid);
}

VECTOR_FUNCTION uint64_t steps_up_to(uint32_t first, uint32_t stride, uint32_t limit)
{
    return each_step_up_to(first, stride, limit);
}

const struct kernels KERNELS = {
    .paint_spans = paint_spans,
    .paint_pixels = paint_pixels,
    .paint_coverage = paint_coverage,
    .sample_piece = sample_piece,
    .paint_lines = paint_lines,
    .add_to_cells = add_to_cells,
    .count_cells = count_cells,
    .set_up_walks = set_up_walks,
    .steps_up_to = steps_up_to,
#ifdef HAS_MASKS
    .paints_sideways = true,
#endif
};
