/* The parts of a stroke along a path. */
#pragma once

#include "../path.h"
#include "outline.h"

struct segment {
    struct box box; /* with its caps, and the join at its start */
    struct vector from, to;
    struct vector direction, before; /* `before` is the direction that leads into it */
    struct stretch stretch;          /* of no length for a dot */
};

/* Turns a path into segments, one at a time. */
struct survey {
    const struct stroke_style *style;
    const struct path *path;
    size_t first, last; /* the path's segments that have a length; both 0 if none has */
    enum tip tip;       /* at the path's own ends */
    distance phase;
    size_t previous, next; /* `previous` leads into the next segment that has a length */
    bool knows_before;
    struct vector before; /* the direction of `previous` */
    struct box bounds;    /* so far, of the pixels that may change */
};

/* Starts an outline that has no parts yet. The survey borrows the style and the path. */
void survey_start(struct survey *survey, struct outline *outline, const struct stroke_style *style,
                  const struct path *path);
/* Adds to the outline those of the next `count` segments that meet the clip. False at the end. */
bool survey_more(struct survey *survey, size_t count, struct box clip, struct outline *outline,
                 struct segment *segments);
