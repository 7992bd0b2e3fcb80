#include "support.h"

static void expect_rule(const struct guarded *drawn, const struct guarded *expected,
                        struct box clip, struct inked_line inked)
{
    static const enum algorithm loops[] = {ALGORITHM_POINTER, ALGORITHM_FAST};
    struct line line = inked.line;
    for (size_t i = 0; i < ARRAY_LENGTH(loops); i++, inked.pixel = ~inked.pixel) {
        draw_lines(loops[i], &drawn->surface, clip, &inked, 1);
        rule_draw(&expected->surface, clip, line, inked.pixel);
        if (!guarded_equal(drawn, expected))
            fail_msg("%s differs from the rule in line %d %d %d %d", algorithm_names[loops[i]],
                     line.x0, line.y0, line.x1, line.y1);
    }
}

static void the_reference_gives_the_worked_examples(void **state)
{
    static const struct {
        struct line line;
        int32_t count;
        int32_t pixels[6][2];
    } examples[] = {
        {{2, 2, 7, 5}, 6, {{2, 2}, {3, 3}, {4, 3}, {5, 4}, {6, 4}, {7, 5}}},
        {{0, 0, 4, 2}, 5, {{0, 0}, {1, 1}, {2, 1}, {3, 2}, {4, 2}}},
        {{4, 2, 0, 0}, 5, {{4, 2}, {3, 1}, {2, 1}, {1, 0}, {0, 0}}},
    };
    (void)state;
    for (size_t example = 0; example < ARRAY_LENGTH(examples); example++) {
        for (int32_t i = 0; i < examples[example].count; i++) {
            int32_t pixel[2];
            rule_pixel(examples[example].line, i, &pixel[0], &pixel[1]);
            assert_memory_equal(pixel, examples[example].pixels[i], sizeof pixel);
        }
    }
}

static void every_small_line_matches_the_rule(void **state)
{
    (void)state;
    for (unsigned layout = 0; layout < FORMAT_COUNT * 4; layout++) {
        struct guarded drawn = guarded_create(10, 10, layout / 4, layout % 4);
        struct guarded expected = guarded_create(10, 10, layout / 4, layout % 4);
        for (int32_t code = 0; code < 1 << 16; code++) {
            /* A new value for each line shows a missing pixel without clearing. */
            expect_rule(&drawn, &expected, surface_bounds(&drawn.surface),
                        (struct inked_line){numbered_line(code), (uint32_t)code + 1});
        }
        guarded_destroy(&drawn);
        guarded_destroy(&expected);
    }
}

static void a_million_random_lines_match_the_rule(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (unsigned layout = 0; layout < FORMAT_COUNT * 4; layout++) {
        struct guarded drawn = guarded_create(37, 23, layout / 4, layout % 4);
        struct guarded expected = guarded_create(37, 23, layout / 4, layout % 4);
        struct box bounds = surface_bounds(&drawn.surface);
        for (uint32_t i = 1; i <= 1000000 / (FORMAT_COUNT * 4); i++) {
            struct box clip = i % 2 ? bounds : random_box(&seed, bounds);
            expect_rule(&drawn, &expected, clip,
                        (struct inked_line){random_line(&seed, bounds), i});
        }
        guarded_destroy(&drawn);
        guarded_destroy(&expected);
    }
}

static void the_longest_line_takes_only_its_visible_steps(void **state)
{
    struct line_walk walk;
    struct line line = {-COORDINATE_REACH, -COORDINATE_REACH, COORDINATE_REACH, COORDINATE_REACH};
    (void)state;
    assert_true(line_clip(line, (struct box){0, 0, 1919, 1079}, &walk));
    assert_int_equal(walk.first, COORDINATE_REACH);
    assert_int_equal(walk.count, 1080);
    assert_false(line_clip(line, (struct box){5, 5, 4, 4}, &walk));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_gives_the_worked_examples),
        cmocka_unit_test(every_small_line_matches_the_rule),
        cmocka_unit_test(a_million_random_lines_match_the_rule),
        cmocka_unit_test(the_longest_line_takes_only_its_visible_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
