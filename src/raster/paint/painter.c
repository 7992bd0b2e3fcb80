#include "painter.h"

#include "../simd/kernels.h"
#include "raster/scanout.h"

enum {
    /* A bitmap of so many pixels repays being transposed for a sideways surface. */
    WORTH_TURNING = 400,
};

struct paint paint_of(struct color color, enum blend blend, enum pixel_format format)
{
    bool is_xor = blend == BLEND_XOR;
    uint32_t spared = is_xor ? format_layouts[format].alpha_bits : 0;
    return (struct paint){color, pixel_pack(format, color) & ~spared, is_xor,
                          !is_xor && color.alpha == CHANNEL_MAX};
}

static void show(const struct painter *painter, struct box box)
{
    if (painter->scanout)
        scanout_copy(painter->scanout, &painter->surface, box);
}

ALWAYS_INLINE void show_pixels(size_t size, const struct painter *painter, const uint32_t *places,
                               size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t *from =
            surface_address(&painter->surface, place_x(places[i]), place_y(places[i]));
        scanout_store(painter->scanout + (from - painter->surface.origin), size,
                      pixel_load(from, size));
    }
}

void painter_spans(const struct painter *painter, const struct span *spans, size_t count)
{
    simd()->paint_spans(painter, spans, count);
    for (size_t i = 0; painter->scanout && i < count; i++)
        show(painter, (struct box){spans[i].x0, spans[i].y, spans[i].x1, spans[i].y});
}

void painter_pixels(const struct painter *painter, const uint32_t *places, const float *shares,
                    size_t count)
{
    simd()->paint_pixels(painter, places, shares, count);
    if (painter->scanout)
        WITH_PIXEL_SIZE(surface_pixel_size(&painter->surface), show_pixels, painter, places, count);
}

void painter_span(const struct painter *painter, int32_t y, int32_t x0, int32_t x1)
{
    struct box box = box_intersect((struct box){x0, y, x1, y}, painter->clip);
    if (!box_is_empty(box))
        painter_spans(painter, &(struct span){y, box.x0, box.x1}, 1);
}

static void paint_rows(const struct painter *painter, struct box box)
{
    struct span_batch batch;
    batch.count = 0;
    for (int32_t y = box.y0; y <= box.y1; y++)
        span_batch_append(&batch, painter, (struct span){y, box.x0, box.x1});
    painter_spans(painter, batch.spans, batch.count);
}

void painter_box(const struct painter *painter, struct box box)
{
    box = box_intersect(box, painter->clip);
    if (box_is_empty(box))
        return;
    if (painter->paint.stores) {
        surface_fill(&painter->surface, box, painter->paint.pixel);
        show(painter, box);
    } else if (surface_is_sideways(&painter->surface)) {
        struct painter view = painter_transposed(painter);
        paint_rows(&view, box_transposed(box));
    } else {
        paint_rows(painter, box);
    }
}

/* Bit 0 of `word` is pixel (x, y). A span that carries on from the last word joins its start. */
ALWAYS_INLINE void add_word(const struct painter *painter, struct span_batch *batch, int32_t x,
                            int32_t y, uint64_t word)
{
    uint64_t firsts = word & ~(word << 1);
    uint64_t lasts = word & ~(word >> 1);
    if (word & 1 && batch->count > 0) {
        struct span *span = &batch->spans[batch->count - 1];
        if (span->y == y && span->x1 == x - 1) {
            span->x1 = x + __builtin_ctzll(lasts);
            firsts &= firsts - 1;
            lasts &= lasts - 1;
        }
    }
    for (; firsts != 0; firsts &= firsts - 1, lasts &= lasts - 1)
        span_batch_append(
            batch, painter,
            (struct span){y, x + __builtin_ctzll(firsts), x + __builtin_ctzll(lasts)});
}

/* The bits of the word from `x` that lie in the box's columns. */
static uint64_t bits_inside(struct box box, int32_t x)
{
    return UINT64_MAX << max32(box.x0 - x, 0) & UINT64_MAX >> max32(x + WORD_BITS - 1 - box.x1, 0);
}

static int32_t word_start(const struct bitmap *bitmap, int32_t x)
{
    return x - (x - bitmap->box.x0) % WORD_BITS;
}

/* Exchanges the upper right and lower left quarters of each square, of every size. */
static void transpose_bits(uint64_t rows[WORD_BITS])
{
    uint64_t low = UINT32_MAX;
    _Pragma("GCC unroll 6") for (size_t half = WORD_BITS / 2; half > 0;
                                 half /= 2, low ^= low << half)
    {
        for (uint64_t *square = rows; square < rows + WORD_BITS; square += 2 * half) {
            for (size_t i = 0; i < half; i++) {
                uint64_t differing = (square[i] >> half ^ square[i + half]) & low;
                square[i] ^= differing << half;
                square[i + half] ^= differing;
            }
        }
    }
}

static void paint_bitmap_turned(const struct painter *view, const struct bitmap *bitmap,
                                struct box box)
{
    struct span_batch batch;
    batch.count = 0;
    for (int32_t x = word_start(bitmap, box.x0); x <= box.x1; x += WORD_BITS) {
        for (int32_t y = box.y0; y <= box.y1; y += WORD_BITS) {
            uint64_t words[WORD_BITS];
            uint64_t columns = 0;
            for (int32_t i = 0; i < WORD_BITS; i++) {
                words[i] = y + i <= box.y1 ? *bitmap_word(bitmap, x, y + i) : 0;
                columns |= words[i];
            }
            columns &= bits_inside(box, x);
            if (columns != 0)
                transpose_bits(words);
            for (; columns != 0; columns &= columns - 1)
                add_word(view, &batch, y, x + __builtin_ctzll(columns),
                         words[__builtin_ctzll(columns)]);
        }
    }
    painter_spans(view, batch.spans, batch.count);
}

void painter_bitmap(const struct painter *painter, const struct bitmap *bitmap)
{
    struct box box = box_intersect(bitmap->box, painter->clip);
    if (box_is_empty(box))
        return;
    if (surface_is_sideways(&painter->surface) && box_area(box) >= WORTH_TURNING) {
        struct painter view = painter_transposed(painter);
        paint_bitmap_turned(&view, bitmap, box);
        return;
    }
    struct span_batch batch;
    batch.count = 0;
    int32_t left = word_start(bitmap, box.x0);
    const uint64_t *row = bitmap_word(bitmap, left, box.y0);
    for (int32_t y = box.y0; y <= box.y1; y++, row += bitmap->row_words) {
        const uint64_t *word = row;
        for (int32_t x = left; x <= box.x1; x += WORD_BITS, word++) {
            if (*word != 0)
                add_word(painter, &batch, x, y, *word & bits_inside(box, x));
        }
    }
    painter_spans(painter, batch.spans, batch.count);
}

void painter_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                      size_t stride)
{
    struct box seen = box_intersect(box, painter->clip);
    if (box_is_empty(seen))
        return;
    simd()->paint_coverage(
        painter, seen, coverage + (size_t)(seen.y0 - box.y0) * stride + (seen.x0 - box.x0), stride);
    show(painter, seen);
}
