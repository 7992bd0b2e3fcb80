/* Every shape, as a plain value that can be drawn now or held for a frame. */
#pragma once

#include "raster/pen.h"
#include "raster/surface.h"

enum shape_kind {
    SHAPE_CLEAR,     /* no points; the clip, in the pen's colour, whatever its blend */
    SHAPE_POINT,     /* 1 point */
    SHAPE_POLYLINE,  /* 2 or more points; a line is the shortest */
    SHAPE_POLYGON,   /* 3 or more points; a triangle is the shortest */
    SHAPE_TRAIL,     /* 1 point, and trail */
    SHAPE_RECT,      /* 2 opposite corners */
    SHAPE_ELLIPSE,   /* the centre, and curve's radii; a circle has equal ones */
    SHAPE_ARC,       /* the centre, and curve with equal radii */
    SHAPE_FILL_RECT, /* as the outline of the same name */
    SHAPE_FILL_ELLIPSE,
    SHAPE_FILL_POLYGON,
    SHAPE_FLOOD, /* 1 point */
    SHAPE_TEXT,  /* the top left, and text */
};

struct curve {
    fixed radius_x, radius_y; /* 0 to COORDINATE_LIMIT pixels */
    double from, to;          /* degrees clockwise from three o'clock, within a million */
};

enum {
    /* How many of its latest segments a trail avoids painting again. */
    TRAIL_MEMORY = 8,
};

/* Where a polyline that is drawn a point at a time has got to. */
struct trail {
    struct point here;
    struct point earlier[TRAIL_MEMORY]; /* a ring of the starts of the latest segments */
    uint8_t next, count;                /* the next goes at that index, after so many */
    bool has_forgotten;                 /* there were segments before those */
    fixed width;                        /* of the last segment */
    struct color color;
    int64_t travelled; /* the dash phase at `here` */
};

struct shape {
    enum shape_kind kind;
    const struct point *points; /* within COORDINATE_REACH */
    size_t point_count;
    const char *text; /* valid UTF-8, not terminated */
    size_t text_length;
    union {
        struct curve curve;
        struct trail trail; /* as it was before this segment */
    };
};

/* A trail that starts at a point. */
struct trail trail_start(struct point point);
/* Adds a segment to each point in turn, with this pen in this colour. Draws nothing. */
void trail_extend(struct trail *trail, const struct pen *pen, struct color color,
                  const struct point *points, size_t count);

/* A stroke with more work than this would take hours, and is refused. */
#define WORK_LIMIT UINT64_C(2000000000)

/* How many rows of pixels the visible segments and dashes of a thick or antialiased polyline or
 * polygon cross in all, on a screen with these bounds; 0 for any other shape. An estimate, in a few
 * nanoseconds a point. */
uint64_t shape_work(const struct pen *pen, const struct shape *shape, struct box screen);
