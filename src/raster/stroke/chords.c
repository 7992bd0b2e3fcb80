#include "chords.h"

#include "../vector.h"

/* The furthest that a chord strays from its ellipse, in pixels. */
#define CHORD_TOLERANCE (1.0 / 64)

/* A chord over an angle a strays by at most radius * a^2 / 8: 18,000 chords for the largest. */
size_t chords_count(const struct curve *curve)
{
    double radius = (double)max32(curve->radius_x, curve->radius_y) / FIXED_ONE;
    return 4 * ((size_t)(M_PI / 2 * sqrt(radius / (8 * CHORD_TOLERANCE))) + 1);
}

struct path chords_path(struct point *points, struct point centre, const struct curve *curve)
{
    size_t quarter = chords_count(curve) / 4;
    for (size_t i = 0; i <= quarter; i++) {
        struct vector spoke = vector_at_angle(90 * (double)i / (double)quarter);
        fixed x = (fixed)(spoke.x * curve->radius_x + 0.5);
        fixed y = (fixed)(spoke.y * curve->radius_y + 0.5);
        points[i] = (struct point){centre.x + x, centre.y + y};
        points[2 * quarter - i] = (struct point){centre.x - x, centre.y + y};
        points[2 * quarter + i] = (struct point){centre.x - x, centre.y - y};
        points[i > 0 ? 4 * quarter - i : 0] = (struct point){centre.x + x, centre.y - y};
    }
    return (struct path){.points = points, .count = 4 * quarter, .closed = true};
}
