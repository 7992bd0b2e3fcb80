/* Breaks text into the lines of a box, a piece at a time, so that a long text holds nobody up. */
#pragma once

#include "base/step.h"
#include "raster/font.h"
#include "raster/textbox.h"

/* How far the wrapping has got. Set the first three, and zero the rest. */
struct wrapping {
    struct textbox *textbox;
    const char *text; /* valid UTF-8 */
    size_t length;

    size_t at;
    size_t paragraph_end; /* at the next U+2028, or the end of the text */
    int64_t line, x;      /* where the next piece goes, from the top left of the text */
    /* Text that is not aligned to the top is wrapped twice: first only to count its lines. */
    int64_t line_count;
    size_t line_start; /* the present line's first piece */
    size_t piece_room;
    bool lacks_memory;
};

/* Loads fonts as font_load_for() does, and fails as that does or with `lacks_memory`. */
enum step font_wrap(struct font *font, struct wrapping *wrapping);
