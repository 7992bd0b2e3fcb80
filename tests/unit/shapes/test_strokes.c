#include <math.h>
#include <stdlib.h>

#include "scene.h"

enum {
    SIDE = 64,
};

static const struct box view = {0, 0, SIDE - 1, SIDE - 1};

static struct pen pen_of(double width, bool antialias)
{
    struct pen pen = PEN_DEFAULT;
    pen.width = pixels(width);
    pen.antialias = antialias;
    return pen;
}

/* The worst relative error, over whole degrees, in the light of a line of this length. */
static double worst_ink_error(struct pen pen, double length, double start)
{
    struct guarded canvas = canvas_create((int32_t)length + 16, (int32_t)length + 16);
    double worst = 0;
    for (int degrees = 0; degrees < 360; degrees++) {
        double dx = length * cos(degrees * M_PI / 180);
        double dy = length * sin(degrees * M_PI / 180);
        double x = start + (dx < 0 ? length : 0);
        double y = 7 + (dy < 0 ? length : 0);
        guarded_clear(&canvas);
        draw_line(&canvas, &pen, at(x, y), at(x + dx, y + dy));
        worst = fmax(worst, fabs(total_light(&canvas) / length / (pen.width / 256.0) - 1));
    }
    guarded_destroy(&canvas);
    print_message("width %g, antialias %d: worst error %.1f%%\n", pen.width / 256.0, pen.antialias,
                  100 * worst);
    return worst;
}

static void antialiased_ink_is_even_at_every_degree(void **state)
{
    (void)state;
    assert_true(worst_ink_error(pen_of(1, true), 100, 7) < 0.05);
    assert_true(worst_ink_error(pen_of(1, true), 100, 7.3) < 0.05);
    assert_true(worst_ink_error(pen_of(0.25, true), 100, 7) < 0.05);
}

static void a_stroke_nine_wide_has_its_area_at_every_degree(void **state)
{
    (void)state;
    assert_true(worst_ink_error(pen_of(9, false), 100, 7) < 0.03);
    assert_true(worst_ink_error(pen_of(9, true), 50, 7) < 0.03);
}

/* The products are exact in a double, so ties are seen as ties. */
static void light_nearest_pixels(const struct surface *surface, struct point from, struct point to)
{
    bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    double along[] = {steep ? from.y : from.x, steep ? to.y : to.x};
    double across[] = {steep ? from.x : from.y, steep ? to.x : to.y};
    double rise = across[1] - across[0];
    for (int32_t place = (int32_t)floor(fmin(along[0], along[1]) / 256 + 0.5);
         place <= floor(fmax(along[0], along[1]) / 256 + 0.5); place++) {
        double run = along[1] - along[0];
        double exact = (across[0] + (run != 0 ? (place * 256 - along[0]) * rise / run : 0)) / 256;
        int32_t other = (int32_t)(rise < 0 ? ceil(exact - 0.5) : floor(exact + 0.5));
        if (box_contains(view, place, other))
            surface_put(surface, steep ? other : place, steep ? place : other, WHITE);
    }
}

static void thin_lines_light_the_nearest_pixels(void **state)
{
    (void)state;
    struct guarded found = canvas_create(SIDE, SIDE);
    struct guarded wanted = canvas_create(SIDE, SIDE);
    /* One endless dash takes whole endpoints the long way round, which must give the rule too. */
    struct pen dashed = PEN_DEFAULT;
    dashed.dash = (struct dash){2, {FIXED_ONE, 0}};
    uint64_t seed = 1;
    for (int round = 0; round < 4000; round++) {
        guarded_clear(&found);
        guarded_clear(&wanted);
        if (round % 2) {
            struct point from = random_point(&seed, view, 9);
            struct point to = random_point(&seed, view, 9);
            draw_line(&found, &PEN_DEFAULT, from, to);
            light_nearest_pixels(&wanted.surface, from, to);
        } else {
            struct line line = random_line(&seed, view);
            draw_line(&found, &dashed, at(line.x0, line.y0), at(line.x1, line.y1));
            rule_draw(&wanted.surface, view, line, WHITE);
        }
        assert_true(guarded_equal(&found, &wanted));
    }
    guarded_destroy(&wanted);
    guarded_destroy(&found);
}

static void other_algorithms_round_their_endpoints_and_keep_their_gaps(void **state)
{
    (void)state;
    struct pen pen = PEN_DEFAULT;
    pen.algorithm = ALGORITHM_SPARSE;
    for (pen.blend = BLEND_OVER; pen.blend <= BLEND_XOR; pen.blend++) {
        struct guarded canvas = canvas_create(5, 3);
        draw_points(&canvas, &pen, SHAPE_POLYLINE,
                    (struct point[]){at(0.4, 0.4), at(4, 0), at(4, 2)}, 3);
        assert_picture(&canvas, (const char *[]){"#.#.#", ".....", "....#"});
        guarded_destroy(&canvas);
    }
}

static double distance_to_segment(struct point from, struct point to, double x, double y)
{
    double dx = (to.x - from.x) / 256.0;
    double dy = (to.y - from.y) / 256.0;
    x -= from.x / 256.0;
    y -= from.y / 256.0;
    double share =
        dx == 0 && dy == 0 ? 0 : fmin(fmax((x * dx + y * dy) / (dx * dx + dy * dy), 0), 1);
    return hypot(x - share * dx, y - share * dy);
}

static void assert_within_reach(const struct guarded *canvas, const struct pen *pen,
                                const struct point *points, size_t count)
{
    double doubt = pen->antialias ? M_SQRT1_2 : 1e-3;
    for (int32_t i = 0; i < SIDE * SIDE; i++) {
        int32_t x = i % SIDE;
        int32_t y = i / SIDE;
        double nearest = INFINITY;
        for (size_t end = 1; end < count; end++)
            nearest = fmin(nearest, distance_to_segment(points[end - 1], points[end], x, y));
        if (fabs(nearest - pen->width / 512.0) > doubt)
            assert_int_equal(surface_get(&canvas->surface, x, y),
                             nearest < pen->width / 512.0 ? WHITE : 0);
    }
}

/* This would show any crack between the pieces of a stroke, or a piece wrongly skipped. */
static void a_round_stroke_is_all_within_half_its_width(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(SIDE, SIDE);
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        struct pen pen = pen_of(random_between(&seed, 3, 50) / 2.0, round % 3 == 0);
        pen.cap = CAP_ROUND;
        pen.join = JOIN_ROUND;
        struct point points[90];
        size_t count = round % 25 == 0 ? ARRAY_LENGTH(points) : 2 + (size_t)round % 5;
        for (size_t i = 0; i < count; i++)
            points[i] = random_point(&seed, (struct box){20, 20, 44, 44}, round % 7 ? 8 : 999);
        guarded_clear(&canvas);
        if (round % 2 && !pen.antialias)
            draw_trail(&canvas, &pen, points, count);
        else
            draw_points(&canvas, &pen, SHAPE_POLYLINE, points, count);
        assert_within_reach(&canvas, &pen, points, count);
    }
    guarded_destroy(&canvas);
}

static void thick_edges_follow_the_top_left_rule(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(14, 5);
    struct pen pen = pen_of(2, false);
    draw_line(&canvas, &pen, at(1, 1), at(4, 1));
    draw_points(&canvas, &pen, SHAPE_POINT, (struct point[]){at(2, 4)}, 1);
    pen.width = pixels(3);
    draw_points(&canvas, &pen, SHAPE_RECT, (struct point[]){at(11, 2), at(7, 2)}, 2);
    assert_picture(&canvas, (const char *[]){".###..........", ".###..#######.", "......#######.",
                                             ".##...#######.", ".##..........."});
    guarded_destroy(&canvas);
}

static void dashes_run_on_through_joints(void **state)
{
    (void)state;
    const struct point points[] = {at(0, 0), at(4, 0), at(4, 3), at(0, 3)};
    for (int variant = 0; variant < 4; variant++) {
        struct guarded canvas = canvas_create(5, 4);
        struct pen pen = pen_of(1, variant & 1);
        pen.dash = (struct dash){2, {pixels(3), pixels(3)}};
        if (variant & 2)
            draw_trail(&canvas, &pen, points, 4);
        else
            draw_points(&canvas, &pen, SHAPE_POLYLINE, points, 4);
        assert_picture(&canvas, (const char *[]){"###..", ".....", "....#", "...##"});
        guarded_destroy(&canvas);
    }
}

static void dashes_are_counted_from_a_start_far_away(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(12, 4);
    for (int width = 1; width <= 3; width += 2) {
        struct pen pen = pen_of(width, false);
        pen.dash = (struct dash){4, {pixels(3), pixels(1), pixels(1), pixels(2)}};
        /* 999,999 is a multiple of the period. */
        draw_line(&canvas, &pen, at(-999999, width - 1), at(999999, width - 1));
    }
    const char *row = "###.#..###.#";
    assert_picture(&canvas, (const char *[]){row, row, row, row});
    guarded_destroy(&canvas);
}

static void a_trail_is_its_polyline(void **state)
{
    (void)state;
    struct guarded stepped = canvas_create(SIDE, SIDE);
    struct guarded whole = canvas_create(SIDE, SIDE);
    uint64_t seed = 3;
    for (int round = 0; round < 500; round++) {
        struct scene scene = random_scene(&seed, SHAPE_POLYLINE, view, NULL);
        if (memcmp(&scene.points[0], &scene.points[1], sizeof(struct point)) == 0)
            continue;
        /* Other caps stay behind at each joint. */
        scene.pen.cap = CAP_BUTT;
        scene.pen.antialias = false;
        guarded_clear(&stepped);
        guarded_clear(&whole);
        draw_trail(&stepped, &scene.pen, scene.points, scene.count);
        draw_shape(&whole, &scene.pen, scene_shape(&scene));
        assert_true(guarded_equal(&stepped, &whole));
    }
    guarded_destroy(&whole);
    guarded_destroy(&stepped);
}

static void a_long_antialiased_trail_shows_no_joints(void **state)
{
    (void)state;
    struct point points[3 * TRAIL_MEMORY];
    for (size_t i = 0; i < ARRAY_LENGTH(points); i++)
        points[i] = at(5 + 2.3 * (double)i, 2);
    struct pen pen = pen_of(3, true);
    pen.dash = (struct dash){2, {pixels(40.5), pixels(99)}};
    struct guarded canvas = canvas_create(SIDE, 5);
    draw_trail(&canvas, &pen, points, ARRAY_LENGTH(points));
    for (int32_t x = 6; x < SIDE; x++)
        assert_int_equal(rgb_at(&canvas, x, 2), x <= 45 ? WHITE : 0);
    guarded_destroy(&canvas);
}

static void a_trail_that_widens_leaves_no_hole(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(5, 4);
    struct pen pen = pen_of(1, true);
    struct point end = at(3, 4);
    struct shape step = {.kind = SHAPE_TRAIL, .points = &end, .point_count = 1};
    step.trail = trail_start(at(0, 1));
    trail_extend(&step.trail, &pen, pen.color, (struct point[]){at(3, 1)}, 1);
    pen.width = pixels(3);
    draw_shape(&canvas, &pen, step);
    assert_int_equal(rgb_at(&canvas, 2, 2), WHITE);
    guarded_destroy(&canvas);
}

static void alpha_mixes_levels_and_coverage_mixes_light(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(4, 2);
    struct pen pen = PEN_DEFAULT;
    pen.color.alpha = 0x8080;
    draw_points(&canvas, &pen, SHAPE_POINT, (struct point[]){at(3, 0)}, 1);
    assert_int_equal(rgb_at(&canvas, 3, 0), 0x808080);

    /* In sRGB, 3/8 of white's light is 0xa5 and 1/8 is 0x63. */
    pen = pen_of(1, true);
    draw_points(&canvas, &pen, SHAPE_POINT, (struct point[]){at(0.25, 0.5)}, 1);
    for (int32_t y = 0; y < 2; y++) {
        assert_int_equal(rgb_at(&canvas, 0, y), 0xa5a5a5);
        assert_int_equal(rgb_at(&canvas, 1, y), 0x636363);
    }
    guarded_destroy(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(antialiased_ink_is_even_at_every_degree),
        cmocka_unit_test(a_stroke_nine_wide_has_its_area_at_every_degree),
        cmocka_unit_test(thin_lines_light_the_nearest_pixels),
        cmocka_unit_test(other_algorithms_round_their_endpoints_and_keep_their_gaps),
        cmocka_unit_test(a_round_stroke_is_all_within_half_its_width),
        cmocka_unit_test(thick_edges_follow_the_top_left_rule),
        cmocka_unit_test(dashes_run_on_through_joints),
        cmocka_unit_test(dashes_are_counted_from_a_start_far_away),
        cmocka_unit_test(a_trail_is_its_polyline),
        cmocka_unit_test(a_long_antialiased_trail_shows_no_joints),
        cmocka_unit_test(a_trail_that_widens_leaves_no_hole),
        cmocka_unit_test(alpha_mixes_levels_and_coverage_mixes_light),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
