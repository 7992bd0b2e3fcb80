/* A pen's geometry: the pieces that make up the body, caps and joins of a stroke. */
#pragma once

#include "raster/dash.h"
#include "raster/mask.h"

struct nib {
    double half;  /* of the width */
    double reach; /* no body or cap comes this far from the centre line */
    enum cap cap;
    enum join join;
    const struct dash *dash;
    /* An antialiased line under a pixel wide is one pixel wide, and this much fainter. */
    float ink;
    bool is_hairline;
    /* How far a hairline runs past its butt ends, to include them as a thin aliased line does. */
    distance overrun;
};

struct nib nib_of(const struct pen *pen);

/* Directions have unit length. */
void nib_bar(const struct nib *nib, struct mask *mask, struct vector from, struct vector to,
             struct vector direction);
void nib_cap(const struct nib *nib, struct mask *mask, struct vector at, struct vector outwards);
/* A disc for a round cap, and otherwise a square. */
void nib_dot(const struct nib *nib, struct mask *mask, struct vector at);
void nib_join(const struct nib *nib, struct mask *mask, struct vector at, struct vector before,
              struct vector after);
/* No part of that join comes this far from its point. */
double nib_join_reach(const struct nib *nib, struct vector before, struct vector after);

/* The body along a circle, clockwise from one direction to another, at most half a turn on. */
void nib_bend(const struct nib *nib, struct mask *mask, struct vector centre, double radius,
              struct vector from, struct vector to);
