#include "raster/bitmap.h"

#include <stdlib.h>

bool bitmap_init(struct bitmap *bitmap, struct box box)
{
    bitmap->box = box;
    bitmap->row_words = bitmap_word_index(bitmap, box.x1) + 1;
    bitmap->words = calloc(bitmap->row_words * ((size_t)(box.y1 - box.y0) + 1), sizeof(uint64_t));
    return bitmap->words != NULL;
}

void bitmap_finish(struct bitmap *bitmap)
{
    free(bitmap->words);
    bitmap->words = NULL;
}

void bitmap_set_run(const struct bitmap *bitmap, int32_t y, int32_t x0, int32_t x1)
{
    if (x0 > x1)
        return;
    uint64_t *word = bitmap_word(bitmap, x0, y);
    uint64_t bits = -bitmap_bit(bitmap, x0);
    for (const uint64_t *last = bitmap_word(bitmap, x1, y); word < last; bits = UINT64_MAX)
        *word++ |= bits;
    *word |= bits & (2 * bitmap_bit(bitmap, x1) - 1);
}
