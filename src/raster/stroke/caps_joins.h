/* A pen's geometry: the pieces that make up the body, caps and joins of a stroke. */
#pragma once

#include "../dash.h"
#include "coverage.h"

struct stroke_style {
    double half;    /* of the width */
    double reach;   /* no body or cap comes this far from the centre line */
    int32_t margin; /* in whole pixels from the rounded line; it holds the joins too */
    enum cap cap;
    enum join join;
    struct dash dash;
    bool is_hairline;
    /* How far a hairline runs past its butt ends, to include them as a thin aliased line does. */
    distance overrun;
};

struct stroke_style stroke_style_of(const struct pen *pen);

/* Directions have unit length. The busiest two take pointers, as copies would stall on stores. */
void add_bar(const struct stroke_style *style, struct coverage *coverage, const struct vector *from,
             const struct vector *to, const struct vector *direction);
void add_cap(const struct stroke_style *style, struct coverage *coverage, struct vector at,
             struct vector outwards);
/* A disc for a round cap, and otherwise a square. */
void add_dot(const struct stroke_style *style, struct coverage *coverage, struct vector at);
void add_join(const struct stroke_style *style, struct coverage *coverage, const struct vector *at,
              const struct vector *before, const struct vector *after);
/* No part of that join comes this far from its point. */
double join_reach_of(const struct stroke_style *style, struct vector before, struct vector after);

/* The body along a circle, clockwise from one direction to another, at most half a turn on. */
void add_bend(const struct stroke_style *style, struct coverage *coverage, struct vector centre,
              double radius, struct vector from, struct vector to);
