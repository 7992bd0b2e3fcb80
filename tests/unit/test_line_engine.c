#include "support.h"

#include <stdlib.h>

#include "raster/line_engine.h"

static const enum line_path paths[] = {PATH_AUTOMATIC, PATH_PLAIN, PATH_BANDS, PATH_THREADS};

struct trial {
    int32_t width, height;
    unsigned layout;
    struct box clip;
    const struct inked_line *lines;
    size_t count;
};

static void expect_rule_on_every_path(struct trial trial, uint64_t *seed)
{
    struct guarded drawn =
        guarded_create(trial.width, trial.height, trial.layout / 4, trial.layout % 4);
    struct guarded expected =
        guarded_create(trial.width, trial.height, trial.layout / 4, trial.layout % 4);
    for (size_t i = 0; i < trial.count; i++)
        rule_draw(&expected.surface, trial.clip, trial.lines[i].line, trial.lines[i].pixel);
    for (size_t path = 0; path < ARRAY_LENGTH(paths); path++) {
        struct line_engine *engine = line_engine_create(paths[path]);
        for (size_t done = 0, part; done < trial.count; done += part) {
            part = (size_t)random_between(seed, 1, min32(300, (int32_t)(trial.count - done)));
            line_engine_draw(engine, &drawn.surface, trial.clip, trial.lines + done, part);
        }
        line_engine_finish(engine);
        if (!guarded_equal(&drawn, &expected))
            fail_msg("path %zu differs from the rule at %dx%d in layout %u", path, trial.width,
                     trial.height, trial.layout);
        line_engine_destroy(engine);
        guarded_clear(&drawn);
    }
    guarded_destroy(&drawn);
    guarded_destroy(&expected);
}

static struct inked_line *random_lines(uint64_t *seed, struct box bounds, size_t count)
{
    struct inked_line *lines = malloc(count * sizeof *lines);
    assert_non_null(lines);
    for (size_t i = 0; i < count; i++)
        lines[i] = (struct inked_line){random_line(seed, bounds), (uint32_t)random_next(seed)};
    return lines;
}

/* Few enough lines that most of their pixels stay uncovered. */
static void sparse_lines_in_every_layout(void **state)
{
    uint64_t seed = 3;
    (void)state;
    for (unsigned round = 0; round < 2 * FORMAT_COUNT * 4; round++) {
        struct box bounds = {0, 0, random_between(&seed, 600, 1400),
                             random_between(&seed, 600, 1400)};
        struct inked_line *lines = random_lines(&seed, bounds, 700);
        struct box clip = round % 2 ? bounds : random_box(&seed, bounds);
        expect_rule_on_every_path(
            (struct trial){bounds.x1 + 1, bounds.y1 + 1, round / 2, clip, lines, 700}, &seed);
        free(lines);
    }
}

/* Several batches of each kind: full of pieces, of pixels and of far lines. */
static void later_lines_cover_earlier_ones_across_batches(void **state)
{
    uint64_t seed = 4;
    struct box bounds = {0, 0, 999, 699};
    const size_t count = 200000;
    struct inked_line *lines = random_lines(&seed, bounds, count);
    (void)state;
    for (size_t i = 0; i < count - 50000; i++) {
        struct box ends = random_box(&seed, bounds);
        int32_t share = i < 20000 ? 1 : 100;
        lines[i].line = (struct line){ends.x0, ends.y1, ends.x0 + (ends.x1 - ends.x0) / share,
                                      ends.y1 - (ends.y1 - ends.y0) / share};
    }
    for (size_t end = 20000; end <= count; end += 90000)
        expect_rule_on_every_path((struct trial){1000, 700, 0, bounds, lines, end}, &seed);
    free(lines);
}

static void every_small_line_alone(void **state)
{
    struct guarded drawn = guarded_create(10, 10, FORMAT_XRGB8888, ROTATE_0);
    struct guarded expected = guarded_create(10, 10, FORMAT_XRGB8888, ROTATE_0);
    struct box clip = surface_bounds(&drawn.surface);
    struct line_engine *engine = line_engine_create(PATH_BANDS);
    (void)state;
    for (int32_t code = 0; code < 1 << 16; code++) {
        struct inked_line inked = {numbered_line(code), (uint32_t)code + 1};
        line_engine_draw(engine, &drawn.surface, clip, &inked, 1);
        line_engine_finish(engine);
        rule_draw(&expected.surface, clip, inked.line, inked.pixel);
        assert_true(guarded_equal(&drawn, &expected));
    }
    line_engine_destroy(engine);
    guarded_destroy(&drawn);
    guarded_destroy(&expected);
}

/* Near the longest line that a fraction can step, where its rounding has the least room. */
static void the_longest_lines_keep_their_ties_and_near_misses(void **state)
{
    uint64_t seed = 5;
    struct inked_line lines[24];
    (void)state;
    for (unsigned round = 0; round < 40; round++) {
        int32_t width = round % 4 ? 8200 : SURFACE_SIDE_LIMIT;
        for (size_t i = 0; i < ARRAY_LENGTH(lines); i++) {
            int32_t run = random_between(&seed, 8180, width - 1);
            int32_t y = random_between(&seed, 0, 99);
            int32_t rise = random_between(&seed, -100, 100) * (i % 2 ? 1 : 80);
            lines[i] = (struct inked_line){{run, y + rise, 0, y}, (uint32_t)i + 1};
            if (i % 4 > 1)
                lines[i].line = (struct line){0, y, run, y + rise};
        }
        expect_rule_on_every_path(
            (struct trial){
                width, 100, 12 + round % 4, {0, 0, width - 1, 99}, lines, ARRAY_LENGTH(lines)},
            &seed);
    }
}

static void a_change_of_surface_or_clip_keeps_the_order(void **state)
{
    uint64_t seed = 6;
    struct guarded drawn[2];
    struct guarded expected[2];
    struct line_engine *engine = line_engine_create(PATH_THREADS);
    struct box bounds = {0, 0, 599, 599};
    (void)state;
    for (size_t i = 0; i < 2; i++) {
        drawn[i] = guarded_create(600, 600, FORMAT_XRGB8888, ROTATE_0);
        expected[i] = guarded_create(600, 600, FORMAT_XRGB8888, ROTATE_0);
    }
    for (uint32_t round = 0; round < 2000; round++) {
        int32_t which = random_between(&seed, 0, 1);
        struct box clip = random_between(&seed, 0, 1) ? bounds : random_box(&seed, bounds);
        struct inked_line inked = {random_line(&seed, bounds), round};
        line_engine_draw(engine, &drawn[which].surface, clip, &inked, 1);
        rule_draw(&expected[which].surface, clip, inked.line, round);
    }
    line_engine_destroy(engine);
    for (size_t i = 0; i < 2; i++) {
        assert_true(guarded_equal(&drawn[i], &expected[i]));
        guarded_destroy(&drawn[i]);
        guarded_destroy(&expected[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sparse_lines_in_every_layout),
        cmocka_unit_test(later_lines_cover_earlier_ones_across_batches),
        cmocka_unit_test(every_small_line_alone),
        cmocka_unit_test(the_longest_lines_keep_their_ties_and_near_misses),
        cmocka_unit_test(a_change_of_surface_or_clip_keeps_the_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
