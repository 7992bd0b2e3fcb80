/* Drawings that take a job many steps, and the limit on a stroke's work. */
#include "raster/job.h"
#include "raster/pattern.h"
#include "raster/shape.h"
#include "scene.h"

enum {
    POINT_LIMIT = 12000,
};

static struct point points[POINT_LIMIT];

static struct pen stroking(double width, bool antialias)
{
    struct pen pen = PEN_DEFAULT;
    pen.width = pixels(width);
    pen.antialias = antialias;
    return pen;
}

static struct shape polyline(size_t count)
{
    return (struct shape){.kind = SHAPE_POLYLINE, .points = points, .point_count = count};
}

/* Runs the job, and returns how many of its steps had nothing to paint yet. */
static int count_pauses(const struct guarded *canvas, const struct pen *pen, struct shape shape)
{
    struct job *job = shape_job_create(pen, &shape, &canvas->surface, NULL);
    int pauses = 0;
    assert_non_null(job);
    for (struct box box; job_next(job, &box); job_paint(job, &canvas->surface))
        pauses += box_is_empty(box);
    job_destroy(job);
    return pauses;
}

/* A union does not change when its parts come again, so one lap is the reference for many. */
static void many_laps_of_a_path_cover_what_one_does(void **state)
{
    (void)state;
    enum {
        LAP = 40
    };
    uint64_t seed = 1;
    for (int round = 0; round < 4; round++) {
        struct guarded once = guarded_create(90, 70, FORMAT_XRGB8888, (enum rotation)round);
        struct guarded often = guarded_create(90, 70, FORMAT_XRGB8888, (enum rotation)round);
        struct pen pen = stroking(round % 2 ? 14 : 1.5, round < 3);
        pen.color.alpha = CHANNEL_MAX / 2;
        for (size_t i = 0; i < POINT_LIMIT; i++)
            points[i] =
                i < LAP ? random_point(&seed, surface_bounds(&once.surface), 20) : points[i - LAP];
        draw_shape(&once, &pen, polyline(LAP + 2));
        assert_true(count_pauses(&often, &pen, polyline(POINT_LIMIT / LAP * LAP - LAP + 2)) > 1);
        assert_true(total_light(&once) > 0);
        assert_true(guarded_equal(&often, &once));
        guarded_destroy(&often);
        guarded_destroy(&once);
    }
}

/* A small clip leaves so few dashes that the shape can be prepared, and never pauses. */
static void expect_pauses_change_nothing(struct shape shape)
{
    struct guarded stepped = canvas_create(2100, 32);
    struct guarded cropped = canvas_create(2100, 32);
    struct pen pen = stroking(200, true);
    pen.dash = (struct dash){2, {pixels(0.4), pixels(0.7)}};
    assert_true(count_pauses(&stepped, &pen, shape) > 2);
    for (int32_t x = 0; x < cropped.surface.width; x += 50) {
        pen.clip = (struct box){x, 0, x + 49, cropped.surface.height};
        draw_shape(&cropped, &pen, shape);
    }
    assert_true(total_light(&stepped) > 0);
    assert_true(guarded_equal(&stepped, &cropped));
    guarded_destroy(&cropped);
    guarded_destroy(&stepped);
}

static void one_wide_dashed_segment_or_arc_comes_in_steps(void **state)
{
    (void)state;
    points[0] = at(-30, 5);
    points[1] = at(2200, 40);
    expect_pauses_change_nothing(polyline(2));
    points[0] = at(1000, 9000);
    expect_pauses_change_nothing((struct shape){.kind = SHAPE_ARC,
                                                .points = points,
                                                .point_count = 1,
                                                .curve = {pixels(8970), pixels(8970), 200, 340}});
}

static void a_pattern_in_strips_is_the_same_at_every_rotation(void **state)
{
    (void)state;
    struct guarded upright = canvas_create(700, 500);
    struct guarded sideways = guarded_create(700, 500, FORMAT_XRGB8888, ROTATE_270);
    struct guarded copy = canvas_create(700, 500);
    for (enum pattern_kind kind = 0; kind < PATTERN_COUNT; kind++) {
        struct pattern_request request = {.kind = kind, .amount = kind == PATTERN_CHECKER ? 7 : 0};
        job_run(pattern_job_create(&PEN_DEFAULT, &request, "", &upright.surface), &upright.surface);
        job_run(pattern_job_create(&PEN_DEFAULT, &request, "", &sideways.surface),
                &sideways.surface);
        surface_copy(&copy.surface, &sideways.surface, BOX_EVERYWHERE);
        assert_true(guarded_equal(&copy, &upright));
    }
    guarded_destroy(&copy);
    guarded_destroy(&sideways);
    guarded_destroy(&upright);
}

static void work_counts_the_visible_rows_of_segments_and_dashes(void **state)
{
    (void)state;
    const struct box screen = {0, 0, 1919, 1079};
    for (size_t i = 0; i < POINT_LIMIT; i++)
        points[i] = i % 2 ? at(1919, 1079) : at(0, 0);
    struct shape shape = polyline(POINT_LIMIT);
    struct pen pen = stroking(4096, true);
    assert_int_equal(shape_work(&PEN_DEFAULT, &shape, screen), 0);
    assert_int_equal(shape_work(&pen, &shape, screen), (POINT_LIMIT - 1) * 1080);
    pen.dash = (struct dash){2, {pixels(0.5), pixels(0.5)}};
    assert_true(shape_work(&pen, &shape, screen) > WORK_LIMIT);
    pen.clip = (struct box){-9, -9, -1, -1};
    assert_int_equal(shape_work(&pen, &shape, screen), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_laps_of_a_path_cover_what_one_does),
        cmocka_unit_test(one_wide_dashed_segment_or_arc_comes_in_steps),
        cmocka_unit_test(a_pattern_in_strips_is_the_same_at_every_rotation),
        cmocka_unit_test(work_counts_the_visible_rows_of_segments_and_dashes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
