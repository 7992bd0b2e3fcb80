#include "coverage.h"

#include <string.h>

enum {
    PIECES_PER_SOLID = 64,
    PIECE_COST = 60,
    SHARP_ROW_COST = 20,
    SMOOTH_ROW_COST = 150,
    CELL_COST = 30,
};

size_t coverage_size(int32_t width, bool smooth)
{
    struct box tile = {1, 1, width, coverage_rows(smooth)};
    return 2 * bitmap_size(tile) + bitmap_row_words(tile) * sizeof(uint64_t) +
           (smooth ? (size_t)box_area(tile) * sizeof(struct cell) : 0);
}

void coverage_start(struct coverage *coverage, uint64_t *memory, struct box tile,
                    struct point anchor, bool smooth)
{
    int32_t x = fixed_round(anchor.x);
    int32_t y = fixed_round(anchor.y);
    size_t words = bitmap_size(tile) / sizeof(uint64_t);
    struct extent centres = {{tile.x0 - x, tile.x1 - x}, {tile.y0 - y, tile.y1 - y}};
    *coverage = (struct coverage){
        .anchor_x = x,
        .anchor_y = y,
        .samples = smooth ? SAMPLES_ACROSS : 1,
        .tile = tile,
        .window = extent_grown(centres, 0.5),
        .used = {tile.x1 + 1, tile.x0 - 1},
        .touched = bitmap_over(memory, tile),
        .full = bitmap_over(memory + words, tile),
        .solid = bitmap_over(memory + 2 * words, (struct box){tile.x0, 0, tile.x1, 0}),
        .cells = (struct cell *)(memory + 2 * words + bitmap_row_words(tile))};
}

/* The first sample at or after a place in the window. Pixel p has samples from p * samples. */
ALWAYS_INLINE int32_t sample_from(double place, int32_t samples)
{
    double exact = (place + 0.5) * samples - 0.5;
    int32_t truncated = (int32_t)exact;
    return truncated + (truncated < exact);
}

/* The samples across an interval, counted from the tile's left; the last is below the first for
 * none. */
ALWAYS_INLINE struct range samples_across(const struct coverage *coverage, struct interval x)
{
    struct interval window = coverage->window.x;
    int32_t left = (coverage->tile.x0 - coverage->anchor_x) * coverage->samples;
    return (struct range){
        sample_from(clamped(x.low - NUDGE_X, window.low, window.high), coverage->samples) - left,
        sample_from(clamped(x.high - NUDGE_X, window.low, window.high), coverage->samples) - left -
            1};
}

/* Whether every pixel of a row of `bitmap` that the interval may touch is set. */
static bool all_set(const struct coverage *coverage, const struct bitmap *bitmap, int32_t y,
                    struct interval x)
{
    x = interval_intersect(interval_grown(x, 2 * NUDGE_X), coverage->window.x);
    if (x.low > x.high)
        return true;
    int32_t x0 = coverage->tile.x0 + (int32_t)(x.low - coverage->window.x.low);
    int32_t x1 =
        min32(coverage->tile.x0 + (int32_t)(x.high - coverage->window.x.low), coverage->tile.x1);
    return bitmap_find(bitmap, y, x0, x1, false) > x1;
}

bool coverage_wants(const struct coverage *coverage, struct extent extent)
{
    return extents_meet(extent, coverage->window) &&
           !all_set(coverage, &coverage->solid, 0, extent.x);
}

static void find_solid_columns(struct coverage *coverage)
{
    for (size_t i = 0; i < coverage->solid.row_words; i++) {
        uint64_t word = UINT64_MAX;
        for (int32_t y = coverage->tile.y0; y <= coverage->tile.y1 && word != 0; y++)
            word &= bitmap_row(&coverage->full, y)[i];
        coverage->solid.words[i] = word;
    }
}

/* These two count columns from the tile's left. */
static void touch(struct coverage *coverage, int32_t y, struct range columns)
{
    int32_t x0 = coverage->tile.x0 + columns.first;
    int32_t x1 = coverage->tile.x0 + columns.last;
    bitmap_set_range(&coverage->touched, y, x0, x1);
    coverage->used =
        (struct range){min32(coverage->used.first, x0), max32(coverage->used.last, x1)};
}

static void fill(const struct coverage *coverage, int32_t y, struct range columns)
{
    bitmap_set_range(&coverage->full, y, coverage->tile.x0 + columns.first,
                     coverage->tile.x0 + columns.last);
}

static void add_sharp_rows(struct coverage *coverage, const struct piece *piece, struct range rows)
{
    struct interval across[SHARP_TILE_ROWS];
    size_t count = (size_t)(rows.last - rows.first) + 1;
    piece_rows(piece, rows.first, 1, count, across);
    for (size_t i = 0; i < count; i++) {
        struct range columns = samples_across(coverage, across[i]);
        if (columns.first <= columns.last) {
            touch(coverage, coverage->anchor_y + rows.first + (int32_t)i, columns);
            fill(coverage, coverage->anchor_y + rows.first + (int32_t)i, columns);
        }
    }
}

static struct cell *cell_at(const struct coverage *coverage, int32_t x, int32_t y)
{
    struct box tile = coverage->tile;
    return coverage->cells + (ptrdiff_t)(y - tile.y0) * (tile.x1 - tile.x0 + 1) + (x - tile.x0);
}

static uint32_t lowest_bits(int32_t count)
{
    return (1U << max32(0, min32(count, SAMPLES_ACROSS))) - 1;
}

static void add_to_cell(const struct coverage *coverage, int32_t x, int32_t y,
                        const struct range *lines)
{
    struct cell *cell = cell_at(coverage, x, y);
    if (!bitmap_get(&coverage->touched, x, y))
        *cell = (struct cell){0};
    int32_t left = (x - coverage->tile.x0) * SAMPLES_ACROSS;
    uint32_t everywhere = UINT16_MAX;
    for (size_t i = 0; i < SAMPLES_ACROSS; i++) {
        uint32_t bits = lowest_bits(lines[i].last + 1 - left) & ~lowest_bits(lines[i].first - left);
        cell->rows[i] |= (uint16_t)bits;
        everywhere &= cell->rows[i];
    }
    if (everywhere == UINT16_MAX)
        bitmap_set(&coverage->full, x, y);
}

/* `lines` holds the samples on each of a pixel row's lines. */
static void add_lines(struct coverage *coverage, int32_t y, const struct range *lines)
{
    struct range any = {INT32_MAX, -1};
    struct range all = {0, INT32_MAX};
    for (size_t i = 0; i < SAMPLES_ACROSS; i++) {
        all = (struct range){max32(all.first, lines[i].first), min32(all.last, lines[i].last)};
        if (lines[i].first <= lines[i].last)
            any = (struct range){min32(any.first, lines[i].first), max32(any.last, lines[i].last)};
    }
    if (any.first > any.last)
        return;
    any = (struct range){any.first / SAMPLES_ACROSS, any.last / SAMPLES_ACROSS};
    fill(coverage, y,
         (struct range){(all.first + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS,
                        (all.last + 1) / SAMPLES_ACROSS - 1});
    for (struct range range = range_before(coverage->tile.x0 + any.first);
         bitmap_next_range(&coverage->full, y, coverage->tile.x0 + any.last, false, &range);) {
        coverage->cost += CELL_COST * (uint64_t)(range.last - range.first + 1);
        for (int32_t x = range.first; x <= range.last; x++)
            add_to_cell(coverage, x, y, lines);
    }
    touch(coverage, y, any);
}

/* `row` counts pixels from the anchor, and `wanted` counts lines of samples. */
static void add_smooth_row(struct coverage *coverage, const struct piece *piece, int32_t row,
                           struct range wanted)
{
    struct interval hull = piece_hull(piece, (struct interval){row - 0.5, row + 0.5});
    if (all_set(coverage, &coverage->full, coverage->anchor_y + row, hull))
        return;
    coverage->cost += SMOOTH_ROW_COST;
    struct interval across[SAMPLES_ACROSS];
    struct range lines[SAMPLES_ACROSS];
    const double step = 1.0 / SAMPLES_ACROSS;
    piece_rows(piece, row - 0.5 + step / 2, step, SAMPLES_ACROSS, across);
    for (int32_t i = 0; i < SAMPLES_ACROSS; i++) {
        int32_t line = row * SAMPLES_ACROSS + i;
        bool inside = line >= wanted.first && line <= wanted.last;
        lines[i] = inside ? samples_across(coverage, across[i]) : range_before(0);
    }
    add_lines(coverage, coverage->anchor_y + row, lines);
}

void coverage_add(struct coverage *coverage, const struct piece *piece)
{
    struct interval y = {piece->bounds.y.low - NUDGE_Y, piece->bounds.y.high - NUDGE_Y};
    y = interval_intersect(y, coverage->window.y);
    coverage->cost += PIECE_COST;
    if (y.low >= y.high ||
        all_set(coverage, &coverage->solid, 0, piece_hull(piece, coverage->window.y)))
        return;
    struct range lines = {sample_from(y.low, coverage->samples),
                          sample_from(y.high, coverage->samples) - 1};
    if (lines.first > lines.last)
        return;
    int32_t rows = (lines.last - lines.first) / coverage->samples + 1;
    coverage->cost += (uint64_t)rows * (SHARP_ROW_COST + coverage->solid.row_words / 2);
    if (coverage->samples == 1) {
        add_sharp_rows(coverage, piece, lines);
    } else {
        for (int32_t row = (int32_t)floor_div(lines.first, SAMPLES_ACROSS);
             row * SAMPLES_ACROSS <= lines.last; row++)
            add_smooth_row(coverage, piece, row, lines);
    }
    if (++coverage->pieces % PIECES_PER_SOLID == 0)
        find_solid_columns(coverage);
}

float coverage_at(const struct coverage *coverage, int32_t x, int32_t y)
{
    if (bitmap_get(&coverage->full, x, y))
        return 1;
    if (!bitmap_get(&coverage->touched, x, y))
        return 0;
    uint64_t words[sizeof(struct cell) / sizeof(uint64_t)];
    memcpy(words, cell_at(coverage, x, y), sizeof words);
    int count = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++)
        count += __builtin_popcountll(words[i]);
    return (float)count / (SAMPLES_ACROSS * SAMPLES_ACROSS);
}
