/* Lines and boxes through bands and workers, against formulas applied a pixel at a time. */
#include "../support.h"

#include <stdlib.h>

#include "../../../src/render/batch.h"
#include "../../../src/render/workers.h"
#include "raster/simd_level.h"

struct drawing {
    bool is_box, flips;
    struct box clip;
    struct list_line line; /* or a box's corners */
};

static void put(const struct surface *surface, const struct drawing *drawing, int32_t x, int32_t y)
{
    if (box_contains(drawing->clip, x, y))
        surface_put(surface, x, y,
                    drawing->line.pixel ^ (drawing->flips ? surface_get(surface, x, y) : 0));
}

/* At each pixel of the longer axis, the pixel nearest the true line; a tie goes towards the end. */
static void draw_line_by_formula(const struct surface *surface, const struct drawing *drawing)
{
    struct point from = drawing->line.from;
    struct point to = drawing->line.to;
    bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    if (steep) {
        from = (struct point){from.y, from.x};
        to = (struct point){to.y, to.x};
    }
    int64_t run = max32(1, abs(to.x - from.x));
    int64_t forward = to.x < from.x ? -1 : 1;
    int64_t sign = to.y < from.y ? -1 : 1;
    int32_t last =
        min32(fixed_round(max32(from.x, to.x)), steep ? surface->height : surface->width);
    for (int32_t x = max32(0, fixed_round(min32(from.x, to.x))); x <= last; x++) {
        int64_t y_times_run = from.y * run + (x * FIXED_ONE - from.x) * forward * (to.y - from.y);
        int32_t y = (int32_t)(sign * floor_div(sign * y_times_run + run * 128, run * FIXED_ONE));
        put(surface, drawing, steep ? y : x, steep ? x : y);
    }
}

static struct box box_of(struct list_line line)
{
    return box_between(fixed_round(line.from.x), fixed_round(line.from.y), fixed_round(line.to.x),
                       fixed_round(line.to.y));
}

static void draw_by_formula(const struct surface *surface, const struct drawing *drawing)
{
    struct box box = box_intersect(box_of(drawing->line), drawing->clip);
    for (int32_t y = box.y0; drawing->is_box && y <= box.y1; y++) {
        for (int32_t x = box.x0; x <= box.x1; x++)
            put(surface, drawing, x, y);
    }
    if (!drawing->is_box)
        draw_line_by_formula(surface, drawing);
}

/* Adds the first drawing, and those after it that can go in the same block. Returns how many. */
static size_t add_block(struct batch *batch, const struct drawing *drawings, size_t count)
{
    const struct drawing *first = drawings;
    struct list_line lines[BLOCK_SIZE];
    struct list_box boxes[BLOCK_SIZE];
    size_t taken = 0;
    bool are_points = true;
    for (; taken < count && taken < BLOCK_SIZE && drawings[taken].is_box == first->is_box &&
           drawings[taken].flips == first->flips && box_equals(drawings[taken].clip, first->clip);
         taken++) {
        lines[taken] = drawings[taken].line;
        boxes[taken] = (struct list_box){box_of(lines[taken]), lines[taken].pixel};
        are_points &= box_area(boxes[taken].box) == 1;
    }
    if (first->is_box && !first->flips && are_points)
        batch_add_points(batch, first->clip, boxes, taken);
    else if (first->is_box)
        batch_add_boxes(batch, first->clip, first->flips, boxes, taken);
    else
        batch_add_lines(batch, first->clip, first->flips, lines, taken);
    return taken;
}

/* Returns the damage. */
static struct box draw_by_batches(const struct surface *surface, const struct drawing *drawings,
                                  size_t count, struct workers *workers)
{
    static struct batch batches[2];
    struct box damage = BOX_EMPTY;
    for (size_t done = 0, round = 0; done < count; round++) {
        struct batch *batch = &batches[round % 2];
        batch_start(batch, surface, 1, 5000000, true);
        while (done < count && !batch_is_full(batch))
            done += add_block(batch, drawings + done, count - done);
        damage = box_union(damage, batch->bounds);
        workers_begin(workers, batch_work(batch));
    }
    workers_finish(workers);
    return damage;
}

static void expect_same(struct box bounds, unsigned layout, const struct drawing *drawings,
                        size_t count)
{
    struct guarded drawn = guarded_create(bounds.x1 + 1, bounds.y1 + 1, layout / 4, layout % 4);
    struct guarded expected = guarded_create(bounds.x1 + 1, bounds.y1 + 1, layout / 4, layout % 4);
    for (size_t i = 0; i < count; i++)
        draw_by_formula(&expected.surface, &drawings[i]);
    for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++) {
        if (!simd_force(level))
            continue;
        struct workers *workers = workers_create((level + layout) % 4);
        guarded_clear(&drawn);
        draw_by_batches(&drawn.surface, drawings, count, workers);
        workers_destroy(workers);
        if (!guarded_equal(&drawn, &expected))
            fail_msg("vector level %d differs in layout %u", level, layout);
    }
    guarded_destroy(&drawn);
    guarded_destroy(&expected);
}

/* Whole, a half, or anything. */
static fixed with_fraction(uint64_t *seed, int32_t pixels, int32_t kind)
{
    int32_t fraction = kind == 0   ? 0
                       : kind == 1 ? 128 * random_between(seed, 0, 1)
                                   : random_between(seed, 0, 255);
    return pixels * FIXED_ONE + (pixels > 0 ? -fraction : fraction);
}

static struct list_line line_near(uint64_t *seed, struct line line)
{
    int32_t kind = random_between(seed, 0, 2);
    struct list_line near = {.pixel = (uint32_t)random_next(seed)};
    near.from.x = with_fraction(seed, line.x0, kind);
    near.from.y = with_fraction(seed, line.y0, kind);
    near.to.x = with_fraction(seed, line.x1, kind);
    near.to.y = with_fraction(seed, line.y1, kind);
    return near;
}

static struct line short_line(uint64_t *seed, struct box bounds, int32_t reach)
{
    int32_t x = random_between(seed, -3, bounds.x1 + 3);
    int32_t y = random_between(seed, -3, bounds.y1 + 3);
    int32_t end_x = x + random_between(seed, -reach, reach);
    return (struct line){x, y, end_x, y + random_between(seed, -reach, reach)};
}

/* `reach` is how long lines are, or 0 for any length. */
static struct drawing *random_drawings(uint64_t *seed, struct box bounds, size_t count,
                                       int32_t reach)
{
    struct drawing *drawings = malloc(count * sizeof *drawings);
    struct drawing drawing = {.clip = bounds};
    assert_non_null(drawings);
    for (size_t i = 0; i < count; i++) {
        if (random_between(seed, 0, 30) == 0) {
            drawing.is_box = random_between(seed, 0, 3) == 0;
            drawing.flips = random_between(seed, 0, 1);
            drawing.clip = random_between(seed, 0, 2) ? bounds : random_box(seed, bounds);
        }
        int32_t size = drawing.is_box ? random_between(seed, 0, reach ? reach : 70) : reach;
        drawing.line = line_near(seed, drawing.is_box || reach ? short_line(seed, bounds, size)
                                                               : random_line(seed, bounds));
        if (drawing.is_box && i / 200 % 2)
            drawing.line.to = drawing.line.from;
        drawings[i] = drawing;
    }
    return drawings;
}

/* Few enough that most of their pixels stay uncovered. */
static void sparse_drawings_in_every_layout(void **state)
{
    uint64_t seed = 3;
    (void)state;
    for (unsigned layout = 0; layout < FORMAT_COUNT * 4; layout++) {
        int32_t right = random_between(&seed, 600, 1400);
        struct box bounds = {0, 0, right, random_between(&seed, 600, 1400)};
        struct drawing *drawings = random_drawings(&seed, bounds, 1000, 0);
        expect_same(bounds, layout, drawings, 1000);
        free(drawings);
    }
}

/* Batches that are full of entries, and full of pixels. */
static void later_drawings_cover_earlier_ones_across_batches(void **state)
{
    uint64_t seed = 4;
    struct box bounds = {0, 0, 999, 699};
    (void)state;
    for (int32_t reach = 0; reach <= 6; reach += 6) {
        size_t count = reach ? 200000 : 40000;
        struct drawing *drawings = random_drawings(&seed, bounds, count, reach);
        expect_same(bounds, reach ? 1 : 0, drawings, count);
        free(drawings);
    }
}

static void every_small_line_follows_the_rule_inside_its_damage(void **state)
{
    struct guarded drawn = guarded_create(10, 10, FORMAT_XRGB8888, ROTATE_0);
    struct guarded expected = guarded_create(10, 10, FORMAT_XRGB8888, ROTATE_0);
    struct workers *workers = workers_create(0);
    struct box clip = surface_bounds(&drawn.surface);
    uint64_t seed = 7;
    (void)state;
    for (int32_t code = 0; code < 1 << 16; code++) {
        struct line line = numbered_line(code);
        struct drawing drawing = {.clip = clip,
                                  .line = {{line.x0 * FIXED_ONE, line.y0 * FIXED_ONE},
                                           {line.x1 * FIXED_ONE, line.y1 * FIXED_ONE},
                                           (uint32_t)code + 1}};
        draw_by_batches(&drawn.surface, &drawing, 1, workers);
        rule_draw(&expected.surface, clip, line, drawing.line.pixel);
        drawing.line = line_near(&seed, line);
        drawing.clip = draw_by_batches(&drawn.surface, &drawing, 1, workers);
        draw_by_formula(&expected.surface, &drawing);
        assert_true(guarded_equal(&drawn, &expected));
    }
    workers_destroy(workers);
    guarded_destroy(&drawn);
    guarded_destroy(&expected);
}

/* The most steps, and the finest slopes, leave a fraction's rounding the least room. */
static void the_longest_lines_keep_their_ties_and_near_misses(void **state)
{
    uint64_t seed = 5;
    struct box bounds = {0, 0, SURFACE_SIDE_LIMIT - 1, 99};
    struct drawing drawings[24];
    (void)state;
    for (unsigned round = 0; round < 40; round++) {
        for (size_t i = 0; i < ARRAY_LENGTH(drawings); i++) {
            int32_t reach = i % 3 ? 0 : COORDINATE_REACH - SURFACE_SIDE_LIMIT;
            int32_t right = random_between(&seed, 8180, bounds.x1) + reach;
            int32_t y = random_between(&seed, 0, 99);
            int32_t rise = random_between(&seed, -100, 100) * (i % 2 ? 1 : 80);
            struct line line = {-reach, y - (reach ? rise : 0), right, y + rise};
            if (i % 4 > 1)
                line = (struct line){line.x1, line.y1, line.x0, line.y0};
            drawings[i] = (struct drawing){.clip = bounds, .line = line_near(&seed, line)};
        }
        expect_same(bounds, 12 + round % 4, drawings, ARRAY_LENGTH(drawings));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sparse_drawings_in_every_layout),
        cmocka_unit_test(later_drawings_cover_earlier_ones_across_batches),
        cmocka_unit_test(every_small_line_follows_the_rule_inside_its_damage),
        cmocka_unit_test(the_longest_lines_keep_their_ties_and_near_misses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
