/* What each algorithm visits: its order, its known faults, and that drawing and clipping agree. */
#include <stdlib.h>

#include "../../../src/raster/lines/algorithms/plotter.h"
#include "../support.h"

enum {
    PATH_LIMIT = 65536,
};

static struct path {
    int32_t count;
    int32_t pixels[PATH_LIMIT][2];
} path;

static void append(void *data, int32_t x, int32_t y)
{
    (void)data;
    assert_true(path.count < PATH_LIMIT);
    path.pixels[path.count][0] = x;
    path.pixels[path.count++][1] = y;
}

static void trace(enum algorithm algorithm, struct box clip, struct line line)
{
    path.count = 0;
    plot_line(algorithm, clip, line, (struct plotter){append, NULL, NULL});
}

static void list_steps(enum algorithm algorithm, struct line line)
{
    static struct line_step steps[STEPS_LIMIT];
    struct steps_query query = {algorithm,
                                {line.x0 * FIXED_ONE, line.y0 * FIXED_ONE},
                                {line.x1 * FIXED_ONE, line.y1 * FIXED_ONE},
                                false};
    path.count = 0;
    for (size_t i = 0, count = steps_list(query, steps); i < count; i++)
        append(NULL, steps[i].x, steps[i].y);
}

static int32_t length_of(struct line line)
{
    return max32(abs(line.x1 - line.x0), abs(line.y1 - line.y0));
}

/* The path's greatest distance from the rule's pixels first, first + stride, ... */
static int32_t distance_from_rule(struct line line, int32_t first, int32_t stride)
{
    int32_t worst = 0;
    for (int32_t i = 0; i < path.count; i++) {
        int32_t x;
        int32_t y;
        rule_pixel(line, first + i * stride, &x, &y);
        worst = max32(worst, abs(path.pixels[i][0] - x) + abs(path.pixels[i][1] - y));
    }
    return worst;
}

static struct line line_within(uint64_t *seed, int32_t reach)
{
    int32_t at[4];
    for (size_t i = 0; i < 4; i++)
        at[i] = random_between(seed, -reach, reach);
    return (struct line){at[0], at[1], at[2], at[3]};
}

static void integer_algorithms_visit_the_rule_in_order(void **state)
{
    uint64_t seed = 3;
    (void)state;
    for (int32_t round = 0; round < 2000; round++) {
        struct line line = line_within(&seed, 1 << round % 11);
        for (enum algorithm algorithm = ALGORITHM_BRESENHAM; algorithm < ALGORITHM_COUNT;
             algorithm++) {
            int32_t stride = algorithm == ALGORITHM_SPARSE ? 2 : 1;
            list_steps(algorithm, line);
            assert_int_equal(path.count, length_of(line) / stride + 1);
            assert_int_equal(path.count, algorithm_pixel_count(algorithm, line));
            assert_int_equal(distance_from_rule(line, 0, stride), 0);
        }
    }
}

static void simple_leaves_gaps_on_steep_lines(void **state)
{
    static const int32_t expected[][2] = {{0, 0}, {-1, -3}, {-2, -7}, {-3, -10}};
    (void)state;
    trace(ALGORITHM_SIMPLE, BOX_EVERYWHERE, (struct line){0, 0, -3, -10});
    assert_int_equal(path.count, ARRAY_LENGTH(expected));
    assert_memory_equal(path.pixels, expected, sizeof expected);
    assert_int_equal(algorithm_pixel_count(ALGORITHM_SIMPLE, (struct line){0, 0, -3, -10}), 4);
    trace(ALGORITHM_SIMPLE, BOX_EVERYWHERE, (struct line){5, 2, 5, 40});
    assert_int_equal(path.count, 1);
    assert_memory_equal(path.pixels, ((int32_t[]){5, 2}), sizeof path.pixels[0]);
}

/* An odd length has no ties, and a short line has too little float error to matter. */
static void float_algorithms_match_the_rule_on_short_lines_without_ties(void **state)
{
    uint64_t seed = 4;
    (void)state;
    for (int32_t round = 0; round < 5000; round++) {
        struct line line = line_within(&seed, 40);
        bool steep = length_of(line) > abs(line.x1 - line.x0);
        for (enum algorithm algorithm = steep ? ALGORITHM_IMPROVED : ALGORITHM_SIMPLE;
             algorithm <= ALGORITHM_DDA; algorithm++) {
            trace(algorithm, BOX_EVERYWHERE, line);
            assert_int_equal(path.count, length_of(line) + 1);
            assert_in_range(distance_from_rule(line, 0, 1), 0, length_of(line) % 2 ? 0 : 1);
        }
    }
}

/* The clip that holds up to 50 steps of a line from `first`, however far they stray. */
static struct box band_from(struct line line, int32_t first)
{
    struct box band = BOX_EVERYWHERE;
    struct line part;
    rule_pixel(line, first, &part.x0, &part.y0);
    rule_pixel(line, min32(first + 49, length_of(line)), &part.x1, &part.y1);
    struct box bounds = line_bounds(part);
    if (length_of(line) > abs(line.x1 - line.x0))
        return (struct box){band.x0, bounds.y0, band.x1, bounds.y1};
    return (struct box){bounds.x0, band.y0, bounds.x1, band.y1};
}

static void improved_stays_within_one_pixel_at_any_reach(void **state)
{
    uint64_t seed = 5;
    (void)state;
    for (int32_t round = 0; round < 20000; round++) {
        struct line line = line_within(&seed, COORDINATE_REACH >> round % 16);
        int32_t first = random_between(&seed, 0, length_of(line));
        trace(ALGORITHM_IMPROVED, band_from(line, first), line);
        assert_int_equal(path.count, min32(50, length_of(line) - first + 1));
        assert_in_range(distance_from_rule(line, first, 1), 0, 1);
    }
}

static void dda_drifts_on_a_long_line(void **state)
{
    struct line line = {0, 0, 60000, 42000};
    (void)state;
    trace(ALGORITHM_DDA, BOX_EVERYWHERE, line);
    assert_int_equal(path.count, 60001);
    assert_true(abs(path.pixels[60000][1] - 42000) > 10);
    trace(ALGORITHM_IMPROVED, BOX_EVERYWHERE, line);
    assert_int_equal(path.pixels[60000][1], 42000);
}

static void a_clipped_dda_has_the_drift_of_every_skipped_addition(void **state)
{
    uint64_t seed = 6;
    (void)state;
    for (int32_t round = 0; round < 600; round++) {
        /* A power of two makes slopes with few bits, whose additions meet rounding ties. */
        int32_t dx = round % 2 ? 1 << (round / 2 % 21 + 1) : random_between(&seed, 1, 1 << 19);
        int32_t dy = random_between(&seed, 0, dx) >> round % 3 * 5;
        struct line line = {0, 0, dx, dy};
        int32_t first = random_between(&seed, 0, dx);
        trace(ALGORITHM_DDA, band_from(line, first), line);
        assert_true(path.count > 0);
        float rise = 0.5F;
        for (int32_t i = 0; i < first + path.count; i++) {
            if (i >= first)
                assert_int_equal(path.pixels[i - first][1], (int32_t)rise);
            rise += (float)dy / (float)dx;
        }
    }
}

static void expect_drawn_as_visited(enum algorithm algorithm, const struct guarded pair[2],
                                    struct box clip, struct box wider, struct inked_line inked)
{
    draw_lines(algorithm, &pair[0].surface, clip, &inked, 1);
    trace(algorithm, wider, inked.line);
    for (int32_t i = 0; i < path.count; i++) {
        if (box_contains(clip, path.pixels[i][0], path.pixels[i][1]))
            surface_put(&pair[1].surface, path.pixels[i][0], path.pixels[i][1], inked.pixel);
    }
    if (!guarded_equal(&pair[0], &pair[1]))
        fail_msg("%s changes line %d %d %d %d when clipped", algorithm_names[algorithm],
                 inked.line.x0, inked.line.y0, inked.line.x1, inked.line.y1);
}

static struct line extreme_line(uint32_t code)
{
    static const int32_t places[] = {-COORDINATE_REACH,    1 - COORDINATE_REACH, -1, 0, 22, 37,
                                     COORDINATE_REACH - 1, COORDINATE_REACH};
    return (struct line){places[code % 8], places[code / 8 % 8], places[code / 64 % 8],
                         places[code / 512 % 8]};
}

static void clipping_keeps_every_algorithm_in_bounds_and_changes_no_pixel(void **state)
{
    uint64_t seed = 7;
    (void)state;
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++) {
        struct guarded pair[] = {guarded_create(37, 23, algorithm % FORMAT_COUNT, algorithm % 4),
                                 guarded_create(37, 23, algorithm % FORMAT_COUNT, algorithm % 4)};
        struct box bounds = surface_bounds(&pair[0].surface);
        for (uint32_t i = 0; i < 10000; i++) {
            struct line line = i < 4096 ? extreme_line(i) : random_line(&seed, bounds);
            struct box clip = i < 4096 ? bounds : random_box(&seed, bounds);
            struct box wider =
                length_of(line) < 500 ? BOX_EVERYWHERE : (struct box){-30, -30, 70, 70};
            expect_drawn_as_visited(algorithm, pair, clip, wider, (struct inked_line){line, i + 1});
        }
        trace(algorithm, BOX_EMPTY, (struct line){-5, -5, 9, 7});
        assert_int_equal(path.count, 0);
        guarded_destroy(&pair[0]);
        guarded_destroy(&pair[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integer_algorithms_visit_the_rule_in_order),
        cmocka_unit_test(simple_leaves_gaps_on_steep_lines),
        cmocka_unit_test(float_algorithms_match_the_rule_on_short_lines_without_ties),
        cmocka_unit_test(improved_stays_within_one_pixel_at_any_reach),
        cmocka_unit_test(dda_drifts_on_a_long_line),
        cmocka_unit_test(a_clipped_dda_has_the_drift_of_every_skipped_addition),
        cmocka_unit_test(clipping_keeps_every_algorithm_in_bounds_and_changes_no_pixel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
