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
