#include "coverage.h"

#include "../simd/kernels.h"

enum {
    PIECES_PER_SOLID = 64,
    PIECE_COST = 60,
    SHARP_ROW_COST = 8,
    SMOOTH_ROW_COST = 40,
    CELL_COST = 5,
};

void coverage_start(struct coverage *coverage, enum destination destination,
                    const struct coverage_memory *memory, struct box tile, struct point anchor)
{
    int32_t x = fixed_round(anchor.x);
    int32_t y = fixed_round(anchor.y);
    int32_t samples = destination == TO_CELLS ? SAMPLES_ACROSS : 1;
    coverage->destination = destination;
    coverage->anchor_x = x;
    coverage->anchor_y = y;
    coverage->tile = tile;
    coverage->window =
        extent_grown((struct extent){{tile.x0 - x, tile.x1 - x}, {tile.y0 - y, tile.y1 - y}}, 0.5);
    coverage->grid = (struct sample_grid){coverage->window.x, samples, (tile.x0 - x) * samples};
    coverage->cells.count = coverage->pending.count = 0;
    coverage->cells.uses_full = false;
    coverage->has_solid = coverage->is_one_piece = false;
    coverage->painter = NULL;
    coverage->ink = 1;
    coverage->pieces = 0;
    coverage->cost = 0;
    if (destination == TO_SURFACE || destination == TO_LIST)
        return;
    size_t row_words = bitmap_row_words(tile);
    struct bitmap full = {tile, row_words, memory->bits + row_words};
    coverage->cells =
        (struct cells){memory->grid, tile.x0, tile.y0, box_width(tile), memory->places, 0, full,
                       true,         false,   NULL};
    coverage->shares = memory->shares;
    coverage->seeks_wholes = true;
    coverage->solid = (struct bitmap){{tile.x0, 0, tile.x1, 0}, row_words, memory->bits};
}

/* Whether every column that the interval may touch is solid. */
static bool is_solid(const struct coverage *coverage, struct interval x)
{
    x = interval_intersect(interval_grown(x, 2 * NUDGE_X), coverage->window.x);
    if (x.low > x.high)
        return true;
    int32_t x0 = coverage->tile.x0 + (int32_t)(x.low - coverage->window.x.low);
    int32_t x1 =
        min32(coverage->tile.x0 + (int32_t)(x.high - coverage->window.x.low), coverage->tile.x1);
    return bitmap_find(&coverage->solid, 0, x0, x1, false) > x1;
}

bool coverage_wants(const struct coverage *coverage, struct extent extent)
{
    return extents_meet(extent, coverage->window) &&
           !(coverage->has_solid && is_solid(coverage, extent.x));
}

static void find_solid_columns(struct coverage *coverage)
{
    for (size_t i = 0; i < coverage->solid.row_words; i++) {
        uint64_t word = UINT64_MAX;
        for (int32_t y = coverage->tile.y0; y <= coverage->tile.y1 && word != 0; y++)
            word &= bitmap_row(&coverage->cells.full, y)[i];
        coverage->solid.words[i] = word;
        coverage->has_solid |= word != 0;
    }
}

/* Lists each cell once, and moves to `full` those that the pieces have filled between them. */
static void shorten_list(struct cells *cells)
{
    cells->count = 0;
    for (int32_t y = cells->full.box.y0; y <= cells->full.box.y1; y++) {
        for (int32_t x = cells->full.box.x0; x <= cells->full.box.x1; x++) {
            uint32_t place = place_of(x, y);
            struct cell *cell = cell_at(cells, place);
            uint16_t any = 0;
            uint16_t all = UINT16_MAX;
            for (size_t i = 0; i < SAMPLES_ACROSS; i++) {
                any |= cell->lines[i];
                all &= cell->lines[i];
            }
            if (all == UINT16_MAX && cells->may_use_full) {
                cells_fill(cells, y, x, x);
                *cell = (struct cell){0};
            } else if (any != 0) {
                cells->places[cells->count++] = place;
            }
        }
    }
}

/* The blocks of many pieces go to the cells together, as short loops are mostly start and end. */
static void add_pending(struct coverage *coverage)
{
    struct cells *cells = &coverage->cells;
    struct block_list *pending = &coverage->pending;
    struct span spans[BLOCK_BATCH];
    struct span *wholes = coverage->seeks_wholes ? spans : NULL;
    if (pending->count == 0)
        return;
    if (cells->count > 2 * box_area(coverage->tile)) {
        coverage->cost += CELL_COST * box_area(coverage->tile);
        shorten_list(cells);
    }
    size_t listed = cells->count;
    size_t count = coverage->is_one_piece ? simd()->count_blocks(cells, pending, wholes,
                                                                 coverage->ink, coverage->shares)
                                          : simd()->add_blocks(cells, pending, wholes);
    if (coverage->painter)
        painter_spans(coverage->painter, spans, count);
    for (size_t i = 0; wholes && !coverage->painter && i < count; i++)
        cells_fill(cells, spans[i].y, spans[i].x0, spans[i].x1);
    coverage->cost += pending->count * (SMOOTH_ROW_COST + cells->full.row_words / 2) +
                      CELL_COST * (cells->count - listed);
    pending->count = 0;
}

static void add_smooth(struct coverage *coverage, const struct piece *piece, struct range lines)
{
    struct block_list *pending = &coverage->pending;
    /* The list of cells is sure of room for only one more tileful. */
    const size_t room = (size_t)min32(BLOCK_BATCH, coverage->tile.y1 - coverage->tile.y0 + 1);
    for (int32_t start = lines.first & -BLOCK_LINES; start <= lines.last;
         start += BLOCK_BATCH * BLOCK_LINES) {
        struct range part = {max32(start, lines.first),
                             min32(start + BLOCK_BATCH * BLOCK_LINES - 1, lines.last)};
        size_t rows = (size_t)(part.last - start) / BLOCK_LINES + 1;
        if (pending->count + rows > room)
            add_pending(coverage);
        uint32_t place = place_of(coverage->tile.x0, coverage->anchor_y + start / BLOCK_LINES);
        simd()->sample_piece(piece, &coverage->grid, start, part, &pending->blocks[pending->count]);
        /* A fixed count at a time, which needs no guess at where the loop ends. */
        for (size_t done = 0; done < rows; done += LIST_SLACK) {
            uint32_t *places = &pending->places[pending->count + done];
            for (uint32_t i = 0; i < LIST_SLACK; i++)
                places[i] = place + place_of(0, (int32_t)(done + i));
        }
        pending->count += rows;
    }
}

static void add_sharp(struct coverage *coverage, const struct piece *piece, struct range lines)
{
    for (int32_t start = lines.first; start <= lines.last; start += BLOCK_BATCH * BLOCK_LINES) {
        struct line_block blocks[BLOCK_BATCH];
        int32_t rows = min32(BLOCK_BATCH * BLOCK_LINES, lines.last - start + 1);
        int32_t x = coverage->tile.x0;
        int32_t y = coverage->anchor_y + start;
        simd()->sample_piece(piece, &coverage->grid, start, (struct range){start, start + rows - 1},
                             blocks);
        if (coverage->destination == TO_SURFACE) {
            simd()->paint_lines(coverage->painter, x, y, blocks, rows);
            continue;
        }
        for (int32_t row = 0; row < rows; row++) {
            const struct line_block *block = &blocks[row / BLOCK_LINES];
            cells_fill(&coverage->cells, y + row, x + block->first[row % BLOCK_LINES],
                       x + block->end[row % BLOCK_LINES] - 1);
        }
        coverage->cost += (uint64_t)rows * (SHARP_ROW_COST + coverage->cells.full.row_words / 4);
    }
}

static void list_piece(struct coverage *coverage, const struct piece *piece)
{
    struct box box = box_intersect(
        extent_pixels(piece->bounds, coverage->anchor_x, coverage->anchor_y), coverage->tile);
    if (!box_is_empty(box) && coverage->pieces++ < coverage->list_room)
        coverage->list[coverage->pieces - 1] = (struct listed_piece){box, *piece};
}

void coverage_add(struct coverage *coverage, const struct piece *piece)
{
    if (coverage->destination == TO_LIST) {
        list_piece(coverage, piece);
        return;
    }
    struct extent window = coverage->window;
    struct interval y = {piece->bounds.y.low - NUDGE_Y, piece->bounds.y.high - NUDGE_Y};
    y = interval_intersect(y, window.y);
    coverage->cost += PIECE_COST;
    if (y.low >= y.high || piece->bounds.x.high < window.x.low ||
        piece->bounds.x.low > window.x.high)
        return;
    if (piece->bounds.x.low < window.x.low - 2 || piece->bounds.x.high > window.x.high + 2)
        y = interval_intersect(y, piece_heights(piece, window.x));
    if (y.low >= y.high || (coverage->has_solid && is_solid(coverage, piece_hull(piece, window.y))))
        return;
    int32_t samples = coverage->grid.samples;
    struct range lines = {sample_from(y.low, samples), sample_from(y.high, samples) - 1};
    if (lines.first > lines.last)
        return;
    if (samples == 1)
        add_sharp(coverage, piece, lines);
    else
        add_smooth(coverage, piece, lines);
    if (++coverage->pieces % PIECES_PER_SOLID == 0 && coverage->cells.uses_full)
        find_solid_columns(coverage);
}

static void count_cells(struct coverage *coverage, float ink)
{
    if (coverage->cells.count > 0 && !coverage->is_one_piece)
        simd()->count_cells(&coverage->cells, ink, coverage->shares);
}

void coverage_finish(struct coverage *coverage, const struct paint *paint)
{
    struct cells *cells = &coverage->cells;
    add_pending(coverage);
    count_cells(coverage, coverage->ink);
    /*
     * A pixel in both the list and `full` is blended and then painted whole. Only a paint that
     * stores hides that, so for any other paint such pixels leave the list.
     */
    if (!cells->uses_full || paint->stores)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < cells->count; i++) {
        cells->places[kept] = cells->places[i];
        coverage->shares[kept] = coverage->shares[i];
        kept += !cell_is_in_full(cells, cells->places[i]);
    }
    cells->count = kept;
}

/* The share that takes a pixel from `before` to `after`; exact for an opaque pen. */
static float share_to_add(const struct paint *paint, float before, float after)
{
    float opacity = paint->is_xor ? 1 : (float)paint->color.alpha / CHANNEL_MAX;
    return (after - before) / (1 - before * opacity);
}

void coverage_finish_beyond(struct coverage *coverage, struct coverage *painted,
                            const struct paint *paint)
{
    struct cells *cells = &coverage->cells;
    struct cells *old = &painted->cells;
    const float ink = coverage->ink;
    add_pending(coverage);
    add_pending(painted);
    if (cells->uses_full && old->uses_full) {
        for (size_t i = 0; i < bitmap_size(coverage->tile) / sizeof(uint64_t); i++)
            cells->full.words[i] &= ~old->full.words[i];
    }
    for (size_t i = 0; i < old->count; i++) {
        struct cell *cell = cell_at(cells, old->places[i]);
        const struct cell *covered = cell_at(old, old->places[i]);
        for (size_t line = 0; line < SAMPLES_ACROSS; line++)
            cell->lines[line] &= (uint16_t)~covered->lines[line];
    }
    count_cells(coverage, 1);
    size_t kept = 0;
    for (size_t i = 0; i < cells->count; i++) {
        uint32_t place = cells->places[i];
        float before = (float)cell_count(cell_at(old, place)) / SAMPLES_IN_CELL;
        cells->places[kept] = place;
        coverage->shares[kept] =
            share_to_add(paint, ink * before, ink * (before + coverage->shares[i]));
        kept += !cell_is_in_full(old, place);
    }
    cells->count = kept;
    for (size_t i = 0; i < old->count; i++)
        *cell_at(old, old->places[i]) = (struct cell){0};
}

void coverage_paint(const struct coverage *coverage, const struct painter *painter)
{
    const struct cells *cells = &coverage->cells;
    if (cells->count > 0)
        painter_pixels(painter, cells->places, coverage->shares, cells->count);
    if (cells->uses_full)
        painter_bitmap(painter, &cells->full);
}
