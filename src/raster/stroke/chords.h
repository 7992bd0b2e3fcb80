/* A thick or antialiased ellipse is a closed path of chords, with round joins. */
#pragma once

#include "../path.h"

size_t chords_count(const struct curve *curve);
/* Clockwise from three o'clock. The path borrows `points`, which has room for chords_count(). */
struct path chords_path(struct point *points, struct point centre, const struct curve *curve);
