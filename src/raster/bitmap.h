/* One bit for each pixel of a box. Coordinates are the surface's, and lie inside the box. */
#pragma once

#include <stddef.h>

#include "raster/geometry.h"

enum {
    WORD_BITS = 64,
};

struct bitmap {
    struct box box;
    size_t row_words;
    uint64_t *words;
};

static inline size_t bitmap_row_words(struct box box)
{
    return ((size_t)box_width(box) + WORD_BITS - 1) / WORD_BITS;
}

static inline size_t bitmap_size(struct box box)
{
    return bitmap_row_words(box) * (size_t)box_height(box) * sizeof(uint64_t);
}

/* All clear, in bitmap_size() bytes that it borrows. */
struct bitmap bitmap_over(uint64_t *words, struct box box);
/* All clear. The box is not empty. False when memory runs out. */
bool bitmap_init(struct bitmap *bitmap, struct box box);
/* Also takes a zeroed bitmap. */
void bitmap_finish(struct bitmap *bitmap);

static inline uint64_t *bitmap_row(const struct bitmap *bitmap, int32_t y)
{
    return bitmap->words + (size_t)(y - bitmap->box.y0) * bitmap->row_words;
}

static inline size_t bitmap_word_index(const struct bitmap *bitmap, int32_t x)
{
    return (size_t)(x - bitmap->box.x0) / WORD_BITS;
}

static inline uint64_t *bitmap_word(const struct bitmap *bitmap, int32_t x, int32_t y)
{
    return bitmap_row(bitmap, y) + bitmap_word_index(bitmap, x);
}

static inline uint64_t bitmap_bit(const struct bitmap *bitmap, int32_t x)
{
    return UINT64_C(1) << (uint32_t)(x - bitmap->box.x0) % WORD_BITS;
}

static inline bool bitmap_get(const struct bitmap *bitmap, int32_t x, int32_t y)
{
    return (*bitmap_word(bitmap, x, y) & bitmap_bit(bitmap, x)) != 0;
}

static inline void bitmap_set(const struct bitmap *bitmap, int32_t x, int32_t y)
{
    *bitmap_word(bitmap, x, y) |= bitmap_bit(bitmap, x);
}

static inline void bitmap_clear(const struct bitmap *bitmap, int32_t x, int32_t y)
{
    *bitmap_word(bitmap, x, y) &= ~bitmap_bit(bitmap, x);
}

static inline void bitmap_flip(const struct bitmap *bitmap, int32_t x, int32_t y)
{
    *bitmap_word(bitmap, x, y) ^= bitmap_bit(bitmap, x);
}

/* Sets x0..x1, which may be empty. */
static inline void bitmap_set_range(const struct bitmap *bitmap, int32_t y, int32_t x0, int32_t x1)
{
    if (x0 > x1)
        return;
    uint64_t *word = bitmap_word(bitmap, x0, y);
    uint64_t bits = -bitmap_bit(bitmap, x0);
    for (const uint64_t *last = bitmap_word(bitmap, x1, y); word < last; bits = UINT64_MAX)
        *word++ |= bits;
    *word |= bits & (2 * bitmap_bit(bitmap, x1) - 1);
}

/* The first of x0..x1 whose bit is `value`, or x1 + 1. */
static inline int32_t bitmap_find(const struct bitmap *bitmap, int32_t y, int32_t x0, int32_t x1,
                                  bool value)
{
    if (x0 > x1)
        return x1 + 1;
    const uint64_t *row = bitmap_row(bitmap, y);
    uint64_t invert = value ? 0 : UINT64_MAX;
    size_t index = bitmap_word_index(bitmap, x0);
    uint64_t found = (row[index] ^ invert) & -bitmap_bit(bitmap, x0);
    for (size_t last = bitmap_word_index(bitmap, x1); found == 0; found = row[index] ^ invert) {
        if (index++ == last)
            return x1 + 1;
    }
    return min32(x1 + 1, bitmap->box.x0 + (int32_t)index * WORD_BITS + __builtin_ctzll(found));
}

/* Neighbouring columns, rows or samples, both ends included. */
struct range {
    int32_t first, last;
};

/* Moves `range` to the next stretch of `value` after it, as far as `last`. False if there is none.
 */
static inline bool bitmap_next_range(const struct bitmap *bitmap, int32_t y, int32_t last,
                                     bool value, struct range *range)
{
    range->first = bitmap_find(bitmap, y, range->last + 1, last, value);
    range->last = bitmap_find(bitmap, y, range->first, last, !value) - 1;
    return range->first <= last;
}

/* Where bitmap_next_range starts, to search from x. */
static inline struct range range_before(int32_t x)
{
    return (struct range){x, x - 1};
}
