#include <math.h>
#include <stdlib.h>

#include "scene.h"

enum {
    SIDE = 101,
    MIDDLE = SIDE / 2,
};

static const struct box view = {0, 0, SIDE - 1, SIDE - 1};

static struct curve circle(double radius)
{
    return (struct curve){pixels(radius), pixels(radius), 0, 0};
}

/* The textbook loop, an octant mirrored eight ways. */
static void midpoint_circle(const struct surface *surface, int32_t centre_x, int32_t centre_y,
                            int32_t radius, bool filled)
{
    for (int32_t x = 0, y = radius, decision = 1 - radius; x <= y; x++) {
        for (int32_t way = 0; way < 4; way++) {
            int32_t across = way & 1 ? x : y;
            int32_t row = centre_y + (way & 1 ? y : x) * (way & 2 ? 1 : -1);
            int32_t gap = filled ? 0 : across;
            if (row < 0 || row >= SIDE)
                continue;
            surface_fill(surface, (struct box){centre_x - across, row, centre_x - gap, row}, WHITE);
            surface_fill(surface, (struct box){centre_x + gap, row, centre_x + across, row}, WHITE);
        }
        decision += decision < 0 ? 2 * x + 3 : 2 * (x - y--) + 5;
    }
}

static void assert_midpoint_circle(int32_t x, int32_t y, int32_t radius)
{
    for (int filled = 0; filled < 2; filled++) {
        struct guarded found = canvas_create(SIDE, SIDE);
        struct guarded wanted = canvas_create(SIDE, SIDE);
        draw_curve(&found, &PEN_DEFAULT, filled ? SHAPE_FILL_ELLIPSE : SHAPE_ELLIPSE, at(x, y),
                   circle(radius));
        midpoint_circle(&wanted.surface, x, y, radius, filled);
        assert_true(total_light(&wanted) > 0);
        assert_true(guarded_equal(&found, &wanted));
        guarded_destroy(&wanted);
        guarded_destroy(&found);
    }
}

static void circles_match_the_midpoint_loop(void **state)
{
    (void)state;
    for (int32_t radius = 0; radius <= MIDDLE; radius++)
        assert_midpoint_circle(MIDDLE, MIDDLE, radius);
    uint64_t seed = 1;
    for (int32_t eighth = 0; eighth < 24; eighth++) {
        int32_t radius = eighth < 8 ? COORDINATE_LIMIT : random_between(&seed, 50, 50000);
        double angle = eighth * (eighth < 16 ? M_PI / 4 : 1);
        assert_midpoint_circle(MIDDLE + (int32_t)(radius * cos(angle)),
                               MIDDLE + (int32_t)(radius * sin(angle)), radius);
    }
}

static bool is_lit(const struct guarded *canvas, int32_t x, int32_t y)
{
    return surface_get(&canvas->surface, MIDDLE + x, MIDDLE + y) != 0;
}

/* A pixel is kept when the point half a pixel nearer the centre, along x or y, is inside. */
static void assert_hugs_ellipse(const struct guarded *canvas, int32_t rx, int32_t ry)
{
    for (int32_t y = -ry - 1; y <= ry + 1; y++) {
        for (int32_t x = -rx - 1; x <= rx + 1; x++) {
            double near_x = fmax(abs(x) - 0.5, 0) / rx;
            double near_y = fmax(abs(y) - 0.5, 0) / ry;
            bool kept = hypot(near_x, (double)y / ry) < 1 || hypot((double)x / rx, near_y) < 1;
            assert_int_equal(is_lit(canvas, x, y), kept);
        }
    }
}

static void ellipses_are_closed_and_their_fills_cover_them(void **state)
{
    (void)state;
    struct guarded filled = canvas_create(SIDE, SIDE);
    struct guarded flooded = canvas_create(SIDE, SIDE);
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        struct box radii = random_box(&seed, (struct box){1, 1, MIDDLE - 1, MIDDLE - 1});
        struct curve curve = {radii.x0 * FIXED_ONE, radii.y1 * FIXED_ONE, 0, 0};
        struct point centre = at(MIDDLE, MIDDLE);
        guarded_clear(&filled);
        guarded_clear(&flooded);
        draw_curve(&filled, &PEN_DEFAULT, SHAPE_FILL_ELLIPSE, centre, curve);
        assert_hugs_ellipse(&filled, radii.x0, radii.y1);
        draw_curve(&flooded, &PEN_DEFAULT, SHAPE_ELLIPSE, centre, curve);
        assert_false(is_lit(&flooded, 0, 0));
        draw_points(&flooded, &PEN_DEFAULT, SHAPE_FLOOD, &centre, 1);
        assert_true(guarded_equal(&filled, &flooded));
    }
    guarded_destroy(&flooded);
    guarded_destroy(&filled);
}

static void a_flat_ellipse_is_a_line(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(7, 5);
    draw_curve(&canvas, &PEN_DEFAULT, SHAPE_ELLIPSE, at(3, 1), (struct curve){pixels(2), 0, 0, 0});
    draw_curve(&canvas, &PEN_DEFAULT, SHAPE_ELLIPSE, at(0, 3), (struct curve){0, pixels(1), 0, 0});
    assert_picture(&canvas,
                   (const char *[]){".......", ".#####.", "#......", "#......", "#......"});
    guarded_destroy(&canvas);
}

static void arcs_run_clockwise_and_include_their_ends(void **state)
{
    (void)state;
    static const double ends[][2] = {{270, 90}, {-90, 90}, {630, 810}};
    for (size_t i = 0; i < ARRAY_LENGTH(ends); i++) {
        struct guarded canvas = canvas_create(5, 5);
        draw_curve(&canvas, &PEN_DEFAULT, SHAPE_ARC, at(2, 2),
                   (struct curve){pixels(2), pixels(2), ends[i][0], ends[i][1]});
        assert_picture(&canvas, (const char *[]){"..##.", "....#", "....#", "....#", "..##."});
        guarded_destroy(&canvas);
    }
}

/* Whether a butt-ended arc covers a place, if that is not in doubt. */
static bool arc_covers(const struct scene *scene, double x, double y, bool *covers)
{
    const struct pen *pen = &scene->pen;
    double radius = scene->curve.radius_x / 256.0;
    double dx = x - scene->points[0].x / 256.0;
    double dy = y - scene->points[0].y / 256.0;
    double outside = fabs(hypot(dx, dy) - radius) - pen->width / 512.0;
    double angle = fmod(atan2(dy, dx) * 180 / M_PI - scene->curve.from + 720, 360);
    double sweep = scene->curve.to - scene->curve.from;
    double phase = fmod(angle * M_PI / 180 * radius, 12);
    *covers = outside < 0 && angle < sweep && (pen->dash.count == 0 || phase < 7);
    return fmin(fmin(fabs(outside), fmin(phase, 12 - phase)),
                fmin(fabs(phase - 7), fmin(fabs(angle - sweep), 360 - angle))) > 1e-3;
}

static void thick_dashed_arcs_match_their_definition(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(SIDE, SIDE);
    uint64_t seed = 3;
    for (int round = 0; round < 150; round++) {
        double radius = round % 3 ? random_between(&seed, 10, 60) : COORDINATE_LIMIT - round;
        double facing = random_between(&seed, 0, 359) * M_PI / 180;
        struct scene scene = {.pen = PEN_DEFAULT, .kind = SHAPE_ARC, .count = 1};
        scene.pen.width = random_between(&seed, FIXED_ONE + 1, 19 * FIXED_ONE);
        scene.pen.dash = (struct dash){round % 2 ? 2 : 0, {pixels(7), pixels(5)}};
        scene.points[0] = at(MIDDLE - radius * cos(facing), MIDDLE - radius * sin(facing));
        scene.curve = circle(radius);
        scene.curve.from = random_between(&seed, -360, 360);
        scene.curve.to = scene.curve.from + random_between(&seed, 1, 360);
        guarded_clear(&canvas);
        draw_shape(&canvas, &scene.pen, scene_shape(&scene));
        for (int32_t y = view.y0; y <= view.y1; y++) {
            for (int32_t x = view.x0; x <= view.x1; x++) {
                bool covers;
                if (arc_covers(&scene, x, y, &covers))
                    assert_int_equal(surface_get(&canvas.surface, x, y), covers ? WHITE : 0);
            }
        }
    }
    guarded_destroy(&canvas);
}

static void antialiased_curves_have_the_ink_of_their_length(void **state)
{
    (void)state;
    /* Ramanujan's second formula gives an ellipse of 40 by 20 a perimeter of 193.769. */
    static const struct {
        double radius_x, radius_y, length;
    } curves[] = {{40, 40, 2 * M_PI * 40}, {7.5, 7.5, 2 * M_PI * 7.5}, {40, 20, 193.769}};
    struct pen pen = PEN_DEFAULT;
    pen.antialias = true;
    for (size_t i = 0; i < 2 * ARRAY_LENGTH(curves); i++) {
        struct guarded canvas = canvas_create(SIDE, SIDE);
        double width = i % 2 ? 6 : 1;
        pen.width = pixels(width);
        draw_curve(
            &canvas, &pen, SHAPE_ELLIPSE, at(50.3, 49.9),
            (struct curve){pixels(curves[i / 2].radius_x), pixels(curves[i / 2].radius_y), 0, 0});
        assert_true(fabs(total_light(&canvas) / width / curves[i / 2].length - 1) < 0.01);
        guarded_destroy(&canvas);
    }
}

static int count_dashes_on_row(const struct guarded *canvas, int32_t y)
{
    int count = 0;
    for (int32_t x = 1; x < SIDE; x++)
        count += rgb_at(canvas, x, y) != 0 && rgb_at(canvas, x - 1, y) == 0;
    return count;
}

static void thin_dashes_keep_their_length_round_a_huge_curve(void **state)
{
    (void)state;
    struct pen pen = PEN_DEFAULT;
    pen.dash = (struct dash){2, {pixels(6), pixels(4)}};
    for (int32_t radius_y = 500000; radius_y <= COORDINATE_LIMIT; radius_y *= 2) {
        struct guarded canvas = canvas_create(SIDE, 1);
        draw_curve(&canvas, &pen, SHAPE_ELLIPSE, at(MIDDLE, radius_y),
                   (struct curve){pixels(COORDINATE_LIMIT), pixels(radius_y), 0, 0});
        assert_int_equal(count_dashes_on_row(&canvas, 0), 10);
        assert_in_range(lround(total_light(&canvas)), 60, 61);
        guarded_destroy(&canvas);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(circles_match_the_midpoint_loop),
        cmocka_unit_test(ellipses_are_closed_and_their_fills_cover_them),
        cmocka_unit_test(a_flat_ellipse_is_a_line),
        cmocka_unit_test(arcs_run_clockwise_and_include_their_ends),
        cmocka_unit_test(thick_dashed_arcs_match_their_definition),
        cmocka_unit_test(antialiased_curves_have_the_ink_of_their_length),
        cmocka_unit_test(thin_dashes_keep_their_length_round_a_huge_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
