/* Where a line of text may break, and how much of it fits a width. */
#pragma once

#include "raster/font.h"

struct fit {
    size_t length;  /* the bytes to draw */
    size_t skipped; /* the blanks after them that a break swallows */
    int32_t width;
    bool fills_line; /* otherwise the same line goes on, with a tab or with more text */
};

/* The start of the text: more than is likely to fit in `room` pixels, but at most one run, and
 * nothing after a tab. */
struct lettering break_window(struct lettering text, int32_t room);

/*
 * The most of the text's first `window` bytes, up to a tab, that fits in `room` pixels and ends at
 * a break. If not even a word fits, that is nothing, unless the text starts its line. Then the word
 * is split, and at least one letter is taken.
 */
struct fit break_fit(struct font *font, struct lettering text, size_t window, int32_t room,
                     bool starts_line);
