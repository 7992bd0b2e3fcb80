#include "bitmap.h"

#include <stdlib.h>
#include <string.h>

struct bitmap bitmap_over(uint64_t *words, struct box box)
{
    return (struct bitmap){box, bitmap_row_words(box), memset(words, 0, bitmap_size(box))};
}

bool bitmap_init(struct bitmap *bitmap, struct box box)
{
    size_t size = bitmap_size(box);
    *bitmap = (struct bitmap){box, bitmap_row_words(box), size > 0 ? calloc(1, size) : NULL};
    return bitmap->words != NULL;
}

void bitmap_finish(struct bitmap *bitmap)
{
    free(bitmap->words);
    bitmap->words = NULL;
}

void bitmap_set_range(const struct bitmap *bitmap, int32_t y, int32_t x0, int32_t x1)
{
    if (x0 > x1)
        return;
    uint64_t *word = bitmap_word(bitmap, x0, y);
    uint64_t bits = -bitmap_bit(bitmap, x0);
    for (const uint64_t *last = bitmap_word(bitmap, x1, y); word < last; bits = UINT64_MAX)
        *word++ |= bits;
    *word |= bits & (2 * bitmap_bit(bitmap, x1) - 1);
}
