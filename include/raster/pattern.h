/* Test patterns. The same request and size always give the same pixels, but for `card`'s text. */
#pragma once

#include "raster/job.h"
#include "raster/line.h"
#include "raster/shape.h"

enum pattern_kind {
    PATTERN_SMPTE,
    PATTERN_SMPTE_SD,
    PATTERN_EBU,
    PATTERN_PLUGE,
    PATTERN_RAMP,
    PATTERN_WINDOW,
    PATTERN_GRID,
    PATTERN_OVERSCAN,
    PATTERN_CHECKER,
    PATTERN_STRIPES,
    PATTERN_STAR,
    PATTERN_CARD,
    PATTERN_BT2111,
    PATTERN_GAMMA,
    PATTERN_ZONEPLATE,
    PATTERN_DP_RAMP,
    PATTERN_DP_SQUARES,
    PATTERN_COUNT,
};

enum {
    STAR_DEFAULT_RAYS = 360,
};

struct pattern_request {
    enum pattern_kind kind;
    int32_t amount; /* STEPS, STEP, SIZE or RAYS, within its limits; 0 for the default */
    double percent; /* of the area, for a window; 0 for the default */
    /* Of a window. Under `limited`, these are in that range already: black is 16 * 256. */
    struct color color, surround;
    bool vertical; /* of stripes */
    bool hlg;      /* of bt2111, which is otherwise PQ */
    bool limited;  /* levels 16..235, or 64..940 in a 10-bit format */
};

struct pattern_info {
    const char *name, *arguments, *summary;
    const char *amount_name; /* NULL when the pattern takes no whole number */
    int32_t least, most;
};

const struct pattern_info *pattern_info(enum pattern_kind kind);

/*
 * Lays the pattern out over the pen's clip, even where that reaches past the surface, or over the
 * surface when the clip is off, and covers all of it. Of the rest of the pen, `star` uses the
 * algorithm and `card` the font, for `label`. All arguments are copied. NULL when memory runs out.
 */
struct job *pattern_job_create(const struct pen *pen, const struct pattern_request *request,
                               const char *label, const struct surface *surface);

static inline int32_t middle(int32_t low, int32_t high)
{
    return low + (high - low + 1) / 2;
}

/* length * part / whole, to the nearest. */
static inline int32_t share_of(int32_t length, int32_t part, int32_t whole)
{
    return (int32_t)floor_div(2 * (int64_t)length * part + whole, 2 * (int64_t)whole);
}

/*
 * Ray `index` of a star: from the centre to the edge, clockwise from three o'clock. Each side gets
 * a quarter of the rays, evenly spaced, as angles would bring in libm's rounding.
 */
static inline struct line pattern_star_ray(struct box area, int32_t rays, int32_t index)
{
    int32_t side_length = 2 * rays;
    int32_t place = 8 * index + rays;
    int32_t across = share_of(area.x1 - area.x0, place % side_length, side_length);
    int32_t down = share_of(area.y1 - area.y0, place % side_length, side_length);
    int32_t x = middle(area.x0, area.x1);
    int32_t y = middle(area.y0, area.y1);
    int32_t back = share_of(area.x1 - area.x0, side_length - place % side_length, side_length);
    int32_t up = share_of(area.y1 - area.y0, side_length - place % side_length, side_length);
    struct line by_side[] = {{x, y, area.x1, area.y0 + down},
                             {x, y, area.x0 + back, area.y1},
                             {x, y, area.x0, area.y0 + up},
                             {x, y, area.x0 + across, area.y0}};
    return by_side[place / side_length % 4];
}
