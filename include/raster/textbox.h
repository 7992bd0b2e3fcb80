/* Text wrapped into a box, as plain values. The `textbox` command asks, and font_wrap() answers. */
#pragma once

#include <stddef.h>

#include "raster/geometry.h"

enum {
    /* Only tabs can make so many pieces show. Listing far more would hold other clients up. */
    TEXT_PIECE_LIMIT = 100000,
};

enum align_x {
    ALIGN_LEFT,
    ALIGN_CENTER,
    ALIGN_RIGHT,
};

enum align_y {
    ALIGN_TOP,
    ALIGN_MIDDLE,
    ALIGN_BASELINE,
    ALIGN_BOTTOM,
};

/* Bytes of the text that are drawn as one `text`: a line, or the part of one between tabs. */
struct text_piece {
    uint32_t start, length;
    int32_t x, y; /* of its top left */
};

struct textbox {
    struct box box;
    struct box visible; /* the part of the box that is inside the screen and the clip */
    int32_t text_size;
    enum align_x align_x;
    enum align_y align_y;

    bool is_wrapped;
    struct text_piece *pieces; /* of the lines that may show; from malloc */
    size_t piece_count;        /* the wrapping stops once it is past the limit */
};
