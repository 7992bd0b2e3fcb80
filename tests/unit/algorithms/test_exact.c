/* What the integer algorithms draw, against the rule. */
#include <stdlib.h>

#include "../support.h"
#include "raster/algorithms.h"

static const enum algorithm exact[] = {
    ALGORITHM_BRESENHAM, ALGORITHM_MIDPOINT, ALGORITHM_FAST,    ALGORITHM_TWOSTEP,
    ALGORITHM_PACKED,    ALGORITHM_PAIRED,   ALGORITHM_POINTER, ALGORITHM_SPARSE,
};

struct bench {
    enum algorithm algorithm;
    struct guarded drawn, expected;
};

static struct bench bench_create(enum algorithm algorithm, int32_t width, int32_t height,
                                 size_t layout)
{
    enum pixel_format format = layout % FORMAT_COUNT;
    enum rotation rotation = layout % 4;
    return (struct bench){algorithm, guarded_create(width, height, format, rotation),
                          guarded_create(width, height, format, rotation)};
}

static void bench_destroy(struct bench *bench)
{
    guarded_destroy(&bench->drawn);
    guarded_destroy(&bench->expected);
}

static void draw_even_steps(const struct surface *surface, struct box clip, struct inked_line inked)
{
    struct line line = inked.line;
    bool steep = abs(line.y1 - line.y0) > abs(line.x1 - line.x0);
    for (int32_t at = steep ? clip.y0 : clip.x0; at <= (steep ? clip.y1 : clip.x1); at++) {
        struct box slice =
            steep ? (struct box){clip.x0, at, clip.x1, at} : (struct box){at, clip.y0, at, clip.y1};
        if ((at - (steep ? line.y0 : line.x0)) % 2 == 0)
            rule_draw(surface, slice, line, inked.pixel);
    }
}

/* Callers give each line a new value, which shows a missing pixel without clearing. */
static void expect_rule(const struct bench *bench, struct box clip, const struct inked_line *lines,
                        size_t count)
{
    draw_lines(bench->algorithm, &bench->drawn.surface, clip, lines, count);
    for (size_t i = 0; i < count; i++) {
        if (bench->algorithm == ALGORITHM_SPARSE)
            draw_even_steps(&bench->expected.surface, clip, lines[i]);
        else
            rule_draw(&bench->expected.surface, clip, lines[i].line, lines[i].pixel);
    }
    if (!guarded_equal(&bench->drawn, &bench->expected)) {
        fail_msg("%s differs from the rule in %zu lines from %d %d %d %d",
                 algorithm_names[bench->algorithm], count, lines->line.x0, lines->line.y0,
                 lines->line.x1, lines->line.y1);
    }
}

/* Each group of bits in the code is a coordinate. */
static struct inked_line small_line(uint32_t code, int32_t bits, int32_t lowest, uint32_t pixel)
{
    int32_t at[4];
    for (size_t i = 0; i < 4; i++, code >>= bits)
        at[i] = lowest + (int32_t)(code % (1U << bits));
    return (struct inked_line){{at[0], at[1], at[2], at[3]}, pixel};
}

static void every_small_line_matches_the_rule(void **state)
{
    (void)state;
    for (size_t algorithm = 0; algorithm < ARRAY_LENGTH(exact); algorithm++) {
        struct bench bench = bench_create(exact[algorithm], 10, 10, algorithm);
        for (uint32_t code = 0; code < 1 << 16; code++) {
            struct inked_line line = small_line(code, 4, -3, code + 1);
            expect_rule(&bench, surface_bounds(&bench.drawn.surface), &line, 1);
        }
        bench_destroy(&bench);
    }
}

static void random_batches_match_the_rule_in_every_layout(void **state)
{
    uint64_t seed = 2;
    uint32_t pixel = 0;
    (void)state;
    for (size_t round = 0; round < ARRAY_LENGTH(exact) * FORMAT_COUNT * 4; round++) {
        struct bench bench = bench_create(exact[round % ARRAY_LENGTH(exact)], 37, 23, round);
        struct box bounds = surface_bounds(&bench.drawn.surface);
        for (size_t batch = 0; batch < 2500; batch++) {
            struct inked_line lines[3];
            for (size_t i = 0; i < ARRAY_LENGTH(lines); i++)
                lines[i] = (struct inked_line){random_line(&seed, bounds), ++pixel};
            expect_rule(&bench, batch % 2 ? bounds : random_box(&seed, bounds), lines,
                        1 + batch % 3);
        }
        bench_destroy(&bench);
    }
}

static void the_later_of_every_small_pair_wins(void **state)
{
    struct bench bench = bench_create(ALGORITHM_PAIRED, 4, 4, 0);
    (void)state;
    for (uint32_t code = 0; code < 1 << 16; code++) {
        struct inked_line lines[] = {small_line(code, 2, 0, 2 * code + 1),
                                     small_line(code >> 8, 2, 0, 2 * code + 2)};
        expect_rule(&bench, surface_bounds(&bench.drawn.surface), lines, 2);
    }
    bench_destroy(&bench);
}

static void the_later_line_wins_though_it_reaches_the_crossing_first(void **state)
{
    struct bench bench = bench_create(ALGORITHM_PAIRED, 20, 20, 0);
    struct inked_line lines[] = {{{0, 1, 19, 1}, 0xff0000}, {{18, 0, 18, 19}, 0x0000ff}};
    (void)state;
    expect_rule(&bench, surface_bounds(&bench.drawn.surface), lines, 2);
    assert_int_equal(surface_get(&bench.drawn.surface, 18, 1), 0x0000ff);
    lines[1].pixel = lines[0].pixel = 0x00ff00;
    expect_rule(&bench, surface_bounds(&bench.drawn.surface), lines, 2);
    bench_destroy(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_line_matches_the_rule),
        cmocka_unit_test(random_batches_match_the_rule_in_every_layout),
        cmocka_unit_test(the_later_of_every_small_pair_wins),
        cmocka_unit_test(the_later_line_wins_though_it_reaches_the_crossing_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
