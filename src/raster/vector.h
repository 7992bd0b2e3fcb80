/*
 * Real geometry for strokes, in pixels. It is always measured from a whole pixel of the shape
 * itself, so that moving the shape by whole pixels changes no rounding. "Clockwise" is on screen.
 */
#pragma once

#include <math.h>
#include <stdbool.h>

#define DEGREE (M_PI / 180)

struct vector {
    double x, y;
};

struct interval {
    double low, high;
};

struct extent {
    struct interval x, y;
};

/* fmin and fmax are calls, for the sake of NaNs, and there are none here. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamped(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

/* from + direction * length */
static inline struct vector vector_step(struct vector from, struct vector direction, double length)
{
    return (struct vector){from.x + direction.x * length, from.y + direction.y * length};
}

static inline struct vector vector_reversed(struct vector vector)
{
    return (struct vector){-vector.x, -vector.y};
}

static inline struct vector vector_clockwise(struct vector vector)
{
    return (struct vector){-vector.y, vector.x};
}

static inline struct vector vector_anticlockwise(struct vector vector)
{
    return (struct vector){vector.y, -vector.x};
}

static inline double vector_dot(struct vector a, struct vector b)
{
    return a.x * b.x + a.y * b.y;
}

/* Clockwise from three o'clock, and exact at each right angle. `degrees` is within a million. */
static inline struct vector vector_at_angle(double degrees)
{
    double quarters = floor(degrees / 90);
    double rest = (degrees - 90 * quarters) * DEGREE;
    struct vector direction =
        rest == 0 ? (struct vector){1, 0} : (struct vector){cos(rest), sin(rest)};
    for (int turns = (int)quarters & 3; turns > 0; turns--)
        direction = vector_clockwise(direction);
    return direction;
}

static inline struct interval interval_between(double a, double b)
{
    return (struct interval){lesser(a, b), greater(a, b)};
}

static inline struct interval interval_intersect(struct interval a, struct interval b)
{
    return (struct interval){greater(a.low, b.low), lesser(a.high, b.high)};
}

static inline struct interval interval_grown(struct interval interval, double margin)
{
    return (struct interval){interval.low - margin, interval.high + margin};
}

static inline struct extent extent_between(struct vector a, struct vector b)
{
    return (struct extent){interval_between(a.x, b.x), interval_between(a.y, b.y)};
}

static inline struct extent extent_grown(struct extent extent, double margin)
{
    return (struct extent){interval_grown(extent.x, margin), interval_grown(extent.y, margin)};
}

static inline struct extent extent_union(struct extent a, struct extent b)
{
    return (struct extent){{lesser(a.x.low, b.x.low), greater(a.x.high, b.x.high)},
                           {lesser(a.y.low, b.y.low), greater(a.y.high, b.y.high)}};
}

static inline bool extents_meet(struct extent a, struct extent b)
{
    return a.y.low <= b.y.high && b.y.low <= a.y.high && a.x.low <= b.x.high && b.x.low <= a.x.high;
}
