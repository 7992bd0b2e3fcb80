/* How a shape is drawn. A plain value: a frame keeps copies of it. */
#pragma once

#include "raster/geometry.h"
#include "raster/pixel.h"

enum {
    WIDTH_LIMIT = 4096,
    TEXT_SIZE_LIMIT = 4096,
    DASH_LIMIT = 16,
};

enum blend {
    BLEND_OVER,
    BLEND_XOR,
};

enum cap {
    CAP_BUTT,
    CAP_ROUND,
    CAP_SQUARE,
};

enum join {
    JOIN_MITER,
    JOIN_ROUND,
    JOIN_BEVEL,
};

enum algorithm {
    ALGORITHM_SIMPLE,
    ALGORITHM_IMPROVED,
    ALGORITHM_DDA,
    ALGORITHM_BRESENHAM,
    ALGORITHM_MIDPOINT,
    ALGORITHM_FAST,
    ALGORITHM_TWOSTEP,
    ALGORITHM_SPARSE,
    ALGORITHM_PACKED,
    ALGORITHM_PAIRED,
    ALGORITHM_POINTER,
    ALGORITHM_COUNT,
};

/* The float algorithms can stray from the rule, and even from a long line's own box. */
static inline bool algorithm_uses_floats(enum algorithm algorithm)
{
    return algorithm <= ALGORITHM_DDA;
}

/* Lengths on and off in turn. None is negative, and each on and off pair is a pixel or more. */
struct dash {
    uint32_t count; /* even; 0 for a solid line */
    fixed lengths[DASH_LIMIT];
};

struct font;

enum antialias {
    ANTIALIAS_OFF,
    ANTIALIAS_ON,  /* points, strokes and text */
    ANTIALIAS_ALL, /* fills too */
};

/* A pen has no padding, so that two can be compared as bytes, whatever fields it gains. */
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wpadded"
struct pen {
    struct font *font;
    struct color color;
    enum blend blend;
    fixed width; /* above 0, up to WIDTH_LIMIT pixels */
    enum cap cap;
    enum join join;
    struct dash dash;
    enum antialias antialias;
    enum algorithm algorithm;
    int32_t text_size;
    struct box clip; /* may reach past the surface; BOX_EVERYWHERE when off */
};
#pragma GCC diagnostic pop

#define PEN_DEFAULT                                                              \
    ((struct pen){.color = {CHANNEL_MAX, CHANNEL_MAX, CHANNEL_MAX, CHANNEL_MAX}, \
                  .width = FIXED_ONE,                                            \
                  .algorithm = ALGORITHM_FAST,                                   \
                  .text_size = 16,                                               \
                  .clip = BOX_EVERYWHERE})

/* Whether the pen's lines are single pixels, chosen by a line algorithm. */
static inline bool pen_is_thin(const struct pen *pen)
{
    return pen->width <= FIXED_ONE && pen->antialias == ANTIALIAS_OFF;
}

/* Whether the pen's colour replaces what is under it. */
static inline bool pen_is_opaque(const struct pen *pen)
{
    return pen->blend == BLEND_OVER && pen->color.alpha == CHANNEL_MAX;
}
