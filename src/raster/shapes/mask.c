#include "raster/mask.h"

#include <stdlib.h>
#include <string.h>

enum {
    SMOOTH_BAND_ROWS = 16,
    SHARP_BAND_ROWS = 32,
    PIECES_PER_SOLID = 64,
};

static void place_band(struct mask *mask, struct box band)
{
    mask->band = mask->touched.box = mask->full.box = band;
    struct extent centres = {{band.x0 - mask->anchor_x, band.x1 - mask->anchor_x},
                             {band.y0 - mask->anchor_y, band.y1 - mask->anchor_y}};
    mask->window = extent_grown(centres, 0.5);
    mask->used = (struct run){band.x1 + 1, band.x0 - 1};
    mask->pieces = 0;
}

bool mask_init(struct mask *mask, struct box area, struct point anchor, bool smooth)
{
    int32_t rows = min32(smooth ? SMOOTH_BAND_ROWS : SHARP_BAND_ROWS, area.y1 - area.y0 + 1);
    struct box band = {area.x0, area.y0, area.x1, area.y0 + rows - 1};
    *mask = (struct mask){.anchor_x = fixed_round(anchor.x),
                          .anchor_y = fixed_round(anchor.y),
                          .samples = smooth ? SAMPLES_ACROSS : 1};
    place_band(mask, band);
    if (smooth)
        mask->cells =
            malloc((size_t)rows * ((size_t)(band.x1 - band.x0) + 1) * sizeof(struct cell));
    return (mask->cells || !smooth) && bitmap_init(&mask->touched, band) &&
           bitmap_init(&mask->full, band) &&
           bitmap_init(&mask->solid, (struct box){band.x0, 0, band.x1, 0});
}

void mask_finish(struct mask *mask)
{
    bitmap_finish(&mask->solid);
    bitmap_finish(&mask->full);
    bitmap_finish(&mask->touched);
    free(mask->cells);
}

static void clear_columns(const struct bitmap *bitmap, struct run columns)
{
    size_t words = bitmap_word_index(bitmap, columns.x1) - bitmap_word_index(bitmap, columns.x0);
    for (int32_t y = bitmap->box.y0; y <= bitmap->box.y1; y++)
        memset(bitmap_word(bitmap, columns.x0, y), 0, (words + 1) * sizeof(uint64_t));
}

bool mask_next_band(struct mask *mask, int32_t last_row)
{
    struct box band = mask->band;
    if (band.y1 >= last_row)
        return false;
    if (mask->used.x0 <= mask->used.x1) {
        clear_columns(&mask->touched, mask->used);
        clear_columns(&mask->full, mask->used);
        clear_columns(&mask->solid, mask->used);
    }
    int32_t bottom = min32(band.y1 + (band.y1 - band.y0 + 1), last_row);
    place_band(mask, (struct box){band.x0, band.y1 + 1, band.x1, bottom});
    return true;
}

/* The first sample at or after a place in the window. Pixel p has samples from p * samples. */
ALWAYS_INLINE int32_t sample_from(double place, int32_t samples)
{
    double exact = (place + 0.5) * samples - 0.5;
    int32_t truncated = (int32_t)exact;
    return truncated + (truncated < exact);
}

/* The samples across an interval, counted from the band's left; x1 is below x0 for none. */
ALWAYS_INLINE struct run samples_across(const struct mask *mask, struct interval x)
{
    struct interval window = mask->window.x;
    int32_t left = (mask->band.x0 - mask->anchor_x) * mask->samples;
    return (struct run){
        sample_from(clamped(x.low - NUDGE_X, window.low, window.high), mask->samples) - left,
        sample_from(clamped(x.high - NUDGE_X, window.low, window.high), mask->samples) - left - 1};
}

/* Whether every pixel of a row of `bitmap` that the interval may touch is set. */
static bool all_set(const struct mask *mask, const struct bitmap *bitmap, int32_t y,
                    struct interval x)
{
    x = interval_intersect(interval_grown(x, 2 * NUDGE_X), mask->window.x);
    if (x.low > x.high)
        return true;
    int32_t x0 = mask->band.x0 + (int32_t)(x.low - mask->window.x.low);
    int32_t x1 = min32(mask->band.x0 + (int32_t)(x.high - mask->window.x.low), mask->band.x1);
    return bitmap_find(bitmap, y, x0, x1, false) > x1;
}

bool mask_wants(const struct mask *mask, struct extent extent)
{
    return extents_meet(extent, mask->window) && !all_set(mask, &mask->solid, 0, extent.x);
}

static void find_solid_columns(struct mask *mask)
{
    for (size_t i = 0; i < mask->solid.row_words; i++) {
        uint64_t word = UINT64_MAX;
        for (int32_t y = mask->band.y0; y <= mask->band.y1 && word != 0; y++)
            word &= bitmap_row(&mask->full, y)[i];
        mask->solid.words[i] = word;
    }
}

/* These two count columns from the band's left. */
static void touch(struct mask *mask, int32_t y, struct run columns)
{
    int32_t x0 = mask->band.x0 + columns.x0;
    int32_t x1 = mask->band.x0 + columns.x1;
    bitmap_set_run(&mask->touched, y, x0, x1);
    mask->used = (struct run){min32(mask->used.x0, x0), max32(mask->used.x1, x1)};
}

static void fill(const struct mask *mask, int32_t y, struct run columns)
{
    bitmap_set_run(&mask->full, y, mask->band.x0 + columns.x0, mask->band.x0 + columns.x1);
}

static void add_sharp_rows(struct mask *mask, const struct piece *piece, struct run rows)
{
    struct interval across[SHARP_BAND_ROWS];
    size_t count = (size_t)(rows.x1 - rows.x0) + 1;
    piece_rows(piece, rows.x0, 1, count, across);
    for (size_t i = 0; i < count; i++) {
        struct run columns = samples_across(mask, across[i]);
        if (columns.x0 <= columns.x1) {
            touch(mask, mask->anchor_y + rows.x0 + (int32_t)i, columns);
            fill(mask, mask->anchor_y + rows.x0 + (int32_t)i, columns);
        }
    }
}

static struct cell *cell_at(const struct mask *mask, int32_t x, int32_t y)
{
    struct box band = mask->band;
    return mask->cells + (ptrdiff_t)(y - band.y0) * (band.x1 - band.x0 + 1) + (x - band.x0);
}

static uint32_t lowest_bits(int32_t count)
{
    return (1U << max32(0, min32(count, SAMPLES_ACROSS))) - 1;
}

static void add_to_cell(const struct mask *mask, int32_t x, int32_t y, const struct run *lines)
{
    struct cell *cell = cell_at(mask, x, y);
    if (!bitmap_get(&mask->touched, x, y))
        *cell = (struct cell){0};
    int32_t left = (x - mask->band.x0) * SAMPLES_ACROSS;
    uint32_t everywhere = UINT16_MAX;
    for (size_t i = 0; i < SAMPLES_ACROSS; i++) {
        uint32_t bits = lowest_bits(lines[i].x1 + 1 - left) & ~lowest_bits(lines[i].x0 - left);
        cell->rows[i] |= (uint16_t)bits;
        everywhere &= cell->rows[i];
    }
    if (everywhere == UINT16_MAX)
        bitmap_set(&mask->full, x, y);
}

/* `lines` holds the samples on each of a pixel row's lines. */
static void add_lines(struct mask *mask, int32_t y, const struct run *lines)
{
    struct run any = {INT32_MAX, -1};
    struct run all = {0, INT32_MAX};
    for (size_t i = 0; i < SAMPLES_ACROSS; i++) {
        all = (struct run){max32(all.x0, lines[i].x0), min32(all.x1, lines[i].x1)};
        if (lines[i].x0 <= lines[i].x1)
            any = (struct run){min32(any.x0, lines[i].x0), max32(any.x1, lines[i].x1)};
    }
    if (any.x0 > any.x1)
        return;
    any = (struct run){any.x0 / SAMPLES_ACROSS, any.x1 / SAMPLES_ACROSS};
    fill(mask, y,
         (struct run){(all.x0 + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS,
                      (all.x1 + 1) / SAMPLES_ACROSS - 1});
    for (struct run run = run_before(mask->band.x0 + any.x0);
         bitmap_next_run(&mask->full, y, mask->band.x0 + any.x1, false, &run);) {
        for (int32_t x = run.x0; x <= run.x1; x++)
            add_to_cell(mask, x, y, lines);
    }
    touch(mask, y, any);
}

/* `row` counts pixels from the anchor, and `wanted` counts lines of samples. */
static void add_smooth_row(struct mask *mask, const struct piece *piece, int32_t row,
                           struct run wanted)
{
    struct interval hull = piece_hull(piece, (struct interval){row - 0.5, row + 0.5});
    if (all_set(mask, &mask->full, mask->anchor_y + row, hull))
        return;
    struct interval across[SAMPLES_ACROSS];
    struct run lines[SAMPLES_ACROSS];
    const double step = 1.0 / SAMPLES_ACROSS;
    piece_rows(piece, row - 0.5 + step / 2, step, SAMPLES_ACROSS, across);
    for (int32_t i = 0; i < SAMPLES_ACROSS; i++) {
        int32_t line = row * SAMPLES_ACROSS + i;
        bool inside = line >= wanted.x0 && line <= wanted.x1;
        lines[i] = inside ? samples_across(mask, across[i]) : run_before(0);
    }
    add_lines(mask, mask->anchor_y + row, lines);
}

void mask_add(struct mask *mask, const struct piece *piece)
{
    struct interval y = {piece->bounds.y.low - NUDGE_Y, piece->bounds.y.high - NUDGE_Y};
    y = interval_intersect(y, mask->window.y);
    if (y.low >= y.high || all_set(mask, &mask->solid, 0, piece_hull(piece, mask->window.y)))
        return;
    struct run lines = {sample_from(y.low, mask->samples), sample_from(y.high, mask->samples) - 1};
    if (lines.x0 > lines.x1)
        return;
    if (mask->samples == 1) {
        add_sharp_rows(mask, piece, lines);
    } else {
        for (int32_t row = (int32_t)floor_div(lines.x0, SAMPLES_ACROSS);
             row * SAMPLES_ACROSS <= lines.x1; row++)
            add_smooth_row(mask, piece, row, lines);
    }
    if (++mask->pieces % PIECES_PER_SOLID == 0)
        find_solid_columns(mask);
}

float mask_coverage(const struct mask *mask, int32_t x, int32_t y)
{
    if (bitmap_get(&mask->full, x, y))
        return 1;
    if (!bitmap_get(&mask->touched, x, y))
        return 0;
    uint64_t words[sizeof(struct cell) / sizeof(uint64_t)];
    memcpy(words, cell_at(mask, x, y), sizeof words);
    int count = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++)
        count += __builtin_popcountll(words[i]);
    return (float)count / (SAMPLES_ACROSS * SAMPLES_ACROSS);
}
