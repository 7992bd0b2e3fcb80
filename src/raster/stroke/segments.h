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

/* A segment in a third of the memory. It is measured again each time that it is traced. */
struct segment_note {
    struct box box;
    uint32_t index, previous;
    distance phase;
};

/* Turns a path into segments, one at a time. */
struct survey {
    const struct stroke_style *style;
    const struct path *path;
    size_t first, last; /* the path's segments that have a length; both 0 if none has */
    enum tip tip;       /* at the path's own ends */
    distance phase;
    size_t previous, next; /* `previous` leads into the next segment that has a length */
    bool knows_before, takes_notes;
    struct vector before; /* the direction of `previous` */
    struct box bounds;    /* so far, of the pixels that may change */
};

/*
 * Starts an outline that has no parts yet. The survey borrows the style and the path. The parts are
 * segments, whose context is the style, or notes, whose context is the survey.
 */
void survey_start(struct survey *survey, struct outline *outline, const struct stroke_style *style,
                  const struct path *path, bool takes_notes);
/* Adds to the outline those of the next `count` segments that meet the clip. False at the end. */
bool survey_more(struct survey *survey, size_t count, struct box clip, struct outline *outline,
                 void *parts);

/* A thick or antialiased ellipse is a closed path of chords, with round joins. */
size_t chords_count(const struct curve *curve);
/* Clockwise from three o'clock. The path borrows `points`, which has room for chords_count(). */
struct path chords_path(struct point *points, struct point centre, const struct curve *curve);
