#include "kernels.h"

#include "../paint/mix.h"
#include "raster/span.h"

enum {
    /* From this length, surface_fill repays its set-up. */
    LONG_SPAN = 32,
};

static uint32_t blend(const struct painter *painter, uint32_t under, float share)
{
    enum pixel_format format = painter->surface.format;
    const struct paint *paint = &painter->paint;
    if (share >= 1 && paint->color.alpha == CHANNEL_MAX)
        return paint->is_xor ? under ^ paint->pixel : paint->pixel;
    struct color below = pixel_unpack(format, under);
    struct color color = paint->is_xor ? pixel_unpack(format, under ^ paint->pixel) : paint->color;
    if (paint->color.alpha != CHANNEL_MAX)
        color = mix_by_alpha(below, color, paint->color.alpha);
    return pixel_pack(format, share < 1 ? mix_by_coverage(below, color, share) : color);
}

ALWAYS_INLINE void paint_span(size_t size, const struct painter *painter, struct span span)
{
    uint8_t *first = surface_address(&painter->surface, span.x0, span.y);
    ptrdiff_t step = painter->surface.step_x;
    uint32_t result = painter->paint.pixel;
    uint32_t last_under = 0;
    bool stores = painter->paint.stores;
    for (int32_t i = 0; i <= span.x1 - span.x0; i++) {
        uint32_t under = stores ? 0 : pixel_load(first + i * step, size);
        if (!stores && (i == 0 || under != last_under))
            result = blend(painter, under, 1);
        last_under = under;
        pixel_store(first + i * step, size, result);
    }
}

static void paint_spans(const struct painter *painter, const struct span *spans, size_t count)
{
    for (const struct span *span = spans; span < spans + count; span++) {
        if (painter->paint.stores && span->x1 - span->x0 >= LONG_SPAN)
            surface_fill(&painter->surface, (struct box){span->x0, span->y, span->x1, span->y},
                         painter->paint.pixel);
        else
            WITH_PIXEL_SIZE(surface_pixel_size(&painter->surface), paint_span, painter, *span);
    }
}

static void paint_pixel(const struct painter *painter, int32_t x, int32_t y, float share)
{
    surface_put(&painter->surface, x, y,
                blend(painter, surface_get(&painter->surface, x, y), share));
}

static void paint_pixels(const struct painter *painter, const uint32_t *places, const float *shares,
                         size_t count)
{
    for (size_t i = 0; i < count; i++)
        paint_pixel(painter, place_x(places[i]), place_y(places[i]), shares[i]);
}

static void paint_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                           size_t stride)
{
    for (int32_t y = box.y0; y <= box.y1; y++) {
        const uint8_t *row = coverage + (size_t)(y - box.y0) * stride;
        for (int32_t x = box.x0; x <= box.x1; x++) {
            int32_t first = x;
            while (row[first - box.x0] == UINT8_MAX && x < box.x1 &&
                   row[x + 1 - box.x0] == UINT8_MAX)
                x++;
            if (row[x - box.x0] == UINT8_MAX)
                paint_spans(painter, &(struct span){y, first, x}, 1);
            else if (row[x - box.x0] > 0)
                paint_pixel(painter, x, y, (float)row[x - box.x0] / UINT8_MAX);
        }
    }
}

static int32_t sample_in_tile(const struct sample_grid *grid, double x)
{
    return sample_from(clamped(x - NUDGE_X, grid->window.low, grid->window.high), grid->samples) -
           grid->left;
}

static void sample_piece(const struct piece *piece, const struct sample_grid *grid, int32_t start,
                         struct range lines, struct line_block *blocks)
{
    double step = 1.0 / grid->samples;
    for (; start <= lines.last; start += BLOCK_LINES, blocks++) {
        memset(blocks->first, UINT8_MAX, sizeof blocks->first);
        memset(blocks->end, 0, sizeof blocks->end);
        for (int32_t line = max32(start, lines.first);
             line <= min32(start + BLOCK_LINES - 1, lines.last); line++) {
            struct interval x = piece_at(piece, ((line + 0.5) * step - 0.5) + NUDGE_Y);
            int32_t first = sample_in_tile(grid, x.low);
            int32_t end = sample_in_tile(grid, x.high);
            if (first < end) {
                blocks->first[line - start] = (uint16_t)first;
                blocks->end[line - start] = (uint16_t)end;
            }
        }
    }
}

static void paint_lines(const struct painter *painter, int32_t x, int32_t y,
                        const struct line_block *blocks, int32_t rows)
{
    for (int32_t row = 0; row < rows; row++) {
        const struct line_block *block = &blocks[row / BLOCK_LINES];
        struct span span = {y + row, x + block->first[row % BLOCK_LINES],
                            x + block->end[row % BLOCK_LINES] - 1};
        if (span.x0 <= span.x1)
            paint_spans(painter, &span, 1);
    }
}

static uint32_t lowest_bits(int32_t count)
{
    return (1U << max32(0, min32(count, SAMPLES_ACROSS))) - 1;
}

static void add_to_cell(struct cells *cells, uint32_t row, int32_t column,
                        const struct line_block *block)
{
    struct cell *cell = cell_at(cells, row + (uint32_t)column);
    int32_t left = column * SAMPLES_ACROSS;
    for (size_t i = 0; i < BLOCK_LINES; i++)
        cell->lines[i] |=
            (uint16_t)(lowest_bits(block->end[i] - left) & ~lowest_bits(block->first[i] - left));
    cells->places[cells->count++] = row + (uint32_t)column;
}

static size_t add_blocks(struct cells *cells, const struct block_list *list, struct span *wholes)
{
    size_t span_count = 0;
    for (size_t index = 0; index < list->count; index++) {
        const struct line_block *block = &list->blocks[index];
        const uint32_t row = list->places[index];
        struct range any = {UINT16_MAX, 0};
        struct range all = {0, UINT16_MAX};
        for (size_t i = 0; i < BLOCK_LINES; i++) {
            any = (struct range){min32(any.first, block->first[i]), max32(any.last, block->end[i])};
            all = (struct range){max32(all.first, block->first[i]), min32(all.last, block->end[i])};
        }
        all = (struct range){(all.first + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS,
                             all.last / SAMPLES_ACROSS - 1};
        for (int32_t column = any.first / SAMPLES_ACROSS; column * SAMPLES_ACROSS < any.last;
             column++) {
            if (wholes && column == all.first && all.first <= all.last) {
                wholes[span_count++] =
                    (struct span){place_y(row), cells->x + all.first, cells->x + all.last};
                column = all.last;
            } else {
                add_to_cell(cells, row, column, block);
            }
        }
    }
    return span_count;
}

static void count_from(struct cells *cells, size_t first, float ink, float *shares)
{
    size_t kept = first;
    for (size_t i = first; i < cells->count; i++) {
        uint32_t place = cells->places[i];
        struct cell *cell = cell_at(cells, place);
        int32_t count = cell_count(cell);
        *cell = (struct cell){0};
        if (count > 0) {
            cells->places[kept] = place;
            shares[kept++] = ink * ((float)count / SAMPLES_IN_CELL);
        }
    }
    cells->count = kept;
}

static size_t count_blocks(struct cells *cells, const struct block_list *list, struct span *wholes,
                           float ink, float *shares)
{
    size_t first = cells->count;
    size_t span_count = add_blocks(cells, list, wholes);
    count_from(cells, first, ink, shares);
    return span_count;
}

static void count_cells(struct cells *cells, float ink, float *shares)
{
    count_from(cells, 0, ink, shares);
}

static void store_wide_rows(size_t size, uint8_t *first, size_t count, size_t rows, ptrdiff_t pitch,
                            uint32_t pixel)
{
    WITH_PIXEL_SIZE(size, spans_store, first, count, rows, pitch, pixel);
}

#define TARGET
#define KERNELS plain_kernels
#include "kernel_table.h"
