/* A reader that takes many steps sees one picture, whatever happens between its steps. */
#include "../support.h"

#include "../../../src/render/snapshots.h"
#include "display/memory.h"
#include "render/context.h"
#include "render/readback.h"

enum {
    SIDE = 4000,
    RED = 0xff0000,
    BLUE = 0x0000ff,
};

struct rig {
    struct loop *loop;
    struct display *display;
    struct renderer *renderer;
    struct context *first, *second;
    struct problem problem;
};

static void ignore(void *data)
{
    (void)data;
}

static void open_rig(struct rig *rig, int32_t side, enum rotation rotation)
{
    struct display_options options = {
        .mode = {.width = side, .height = side}, .has_rotation = true, .rotation = rotation};
    rig->loop = loop_create();
    rig->display = display_create_memory(rig->loop, &options, &rig->problem);
    rig->renderer = renderer_create(rig->display, 1, ignore, NULL);
    rig->first = context_create(rig->renderer);
    rig->second = context_create(rig->renderer);
}

static void close_rig(struct rig *rig)
{
    context_destroy(rig->first);
    context_destroy(rig->second);
    renderer_destroy(rig->renderer);
    display_destroy(rig->display);
    loop_destroy(rig->loop);
}

/* The box is a shape's two corners, or holds its one point. */
static void add(struct rig *rig, struct context *context, enum shape_kind kind, struct box box,
                uint32_t rgb)
{
    struct style style = {PEN_DEFAULT, 0, renderer_screen(rig->renderer, 0)};
    struct point points[] = {{box.x0 * FIXED_ONE, box.y0 * FIXED_ONE},
                             {box.x1 * FIXED_ONE, box.y1 * FIXED_ONE}};
    struct shape shape = {.kind = kind, .points = points, .point_count = 2};
    assert_true(list_set_style(context_list(context), &style, &rig->problem));
    assert_true(
        list_add_shape(context_list(context), &shape, color_from_rgb(rgb), 1, &rig->problem));
}

static bool step(struct rig *rig, struct context *context)
{
    struct progress progress = {.is_hurried = true, .problem = &rig->problem};
    if (context_has_work(context))
        assert_in_set(context_step(context, &progress),
                      ((LargestIntegralType[]){STEP_MORE, STEP_DONE}), 2);
    return context_has_work(context);
}

static void finish(struct rig *rig, struct context *context)
{
    while (step(rig, context))
        continue;
}

static uint32_t get(struct rig *rig, int32_t x, int32_t y)
{
    return color_to_rgb(renderer_get(rig->renderer, 0, x, y));
}

/* Red, but for a blue diagonal. */
static bool expect_row(void *data, const uint8_t *rgb, size_t size, struct problem *problem)
{
    size_t *rows = data;
    (void)problem;
    for (size_t x = 0; x < size / 3; x++, rgb += 3)
        assert_int_equal(rgb[0] << 16 | rgb[1] << 8 | rgb[2], x == *rows ? BLUE : RED);
    ++*rows;
    return true;
}

enum disturbance {
    BY_BOXES,
    BY_LINES,
    BY_STROKES,
    BY_FLOOD,
    BY_FRAME,
    BY_MODE,
    DISTURBANCES,
};

static void add_path(struct rig *rig, uint64_t *seed, int32_t width)
{
    struct style style = {PEN_DEFAULT, 0, renderer_screen(rig->renderer, 0)};
    struct point points[3];
    struct shape shape = {.kind = SHAPE_POLYLINE,
                          .points = points,
                          .point_count = (size_t)random_between(seed, 2, 3)};
    style.pen.width = width * FIXED_ONE;
    style.pen.cap = CAP_SQUARE;
    style.pen.algorithm = (enum algorithm)random_between(seed, ALGORITHM_BRESENHAM, ALGORITHM_FAST);
    style.pen.dash =
        (struct dash){2 * (uint32_t)random_between(seed, 0, 1), {9 * FIXED_ONE, FIXED_ONE}};
    for (size_t i = 0; i < ARRAY_LENGTH(points); i++)
        points[i] = (struct point){random_between(seed, -9000, 170000),
                                   random_between(seed, -9000, 170000)};
    assert_true(list_set_style(context_list(rig->second), &style, &rig->problem));
    assert_true(list_add_shape(context_list(rig->second), &shape, color_from_rgb(0x00ff00), 1,
                               &rig->problem));
}

static void disturb(struct rig *rig, enum disturbance disturbance, uint64_t *seed)
{
    struct box bounds = {0, 0, 599, 599};
    if (disturbance == BY_MODE) {
        int32_t side = random_between(seed, 599, 600);
        enum step step = STEP_MORE;
        while (step == STEP_MORE)
            step = renderer_set_mode(rig->renderer, 0,
                                     (struct mode_request){.width = side, .height = side},
                                     &rig->problem);
        assert_int_equal(step, STEP_DONE);
        return;
    }
    if (disturbance == BY_FRAME)
        context_open_frame(rig->second);
    if (disturbance == BY_LINES || disturbance == BY_STROKES)
        add_path(rig, seed, disturbance == BY_STROKES ? random_between(seed, 2, 40) : 1);
    else
        add(rig, rig->second, disturbance == BY_FLOOD ? SHAPE_FLOOD : SHAPE_FILL_RECT,
            random_box(seed, bounds), 0x00ff00);
    if (disturbance == BY_FRAME)
        context_present(rig->second, 0);
    finish(rig, rig->second);
}

static void rows_are_from_one_moment(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (unsigned round = 0; round < 4 * DISTURBANCES; round++) {
        struct rig rig;
        size_t rows = 0;
        open_rig(&rig, 600, round % 4);
        add(&rig, rig.first, SHAPE_CLEAR, (struct box){0}, RED);
        add(&rig, rig.first, SHAPE_POLYLINE, (struct box){0, 0, 599, 599}, BLUE);
        finish(&rig, rig.first);
        struct readback readback = {rig.renderer, 0, .box = BOX_EVERYWHERE};
        size_t steps = 0;
        for (; readback_step(&readback, expect_row, &rows, &rig.problem) == STEP_MORE; steps++)
            disturb(&rig, round / 4, &seed);
        assert_true(steps > 5);
        assert_int_equal(rows, 600);
        readback_end(&readback);
        close_rig(&rig);
    }
}

static bool skip_row(void *data, const uint8_t *rgb, size_t size, struct problem *problem)
{
    (void)data, (void)rgb, (void)size, (void)problem;
    return true;
}

static void only_what_changes_is_saved_and_never_past_the_limit(void **state)
{
    enum {
        HUGE = 6400
    };
    struct rig rig;
    (void)state;
    open_rig(&rig, HUGE, ROTATE_0);
    struct readback readback = {rig.renderer, 0, .box = BOX_EVERYWHERE};
    struct progress progress = {.problem = &rig.problem};
    readback_step(&readback, skip_row, NULL, &rig.problem);
    add(&rig, rig.second, SHAPE_POLYLINE, (struct box){0, 0, HUGE - 1, HUGE - 1}, BLUE);
    finish(&rig, rig.second);
    assert_in_range(readback.open->held, HUGE / SQUARE_SIDE, 3 * HUGE / SQUARE_SIDE);

    add(&rig, rig.second, SHAPE_CLEAR, (struct box){0}, RED);
    size_t steps = 0;
    while (context_step(rig.second, &progress) == STEP_MORE)
        steps++;
    assert_true(steps > 100 && context_has_work(rig.second));
    assert_int_equal(readback.open->held * 4 * SQUARE_SIDE * SQUARE_SIDE, SNAPSHOTS_LIMIT);
    while (readback.y < HUGE / 4)
        readback_step(&readback, skip_row, NULL, &rig.problem);
    finish(&rig, rig.second);
    assert_int_equal(get(&rig, 0, HUGE - 1), RED);
    readback_end(&readback);
    close_rig(&rig);
}

/* A wall comes and goes. Whichever picture the flood reads, it stops at one place on every row. */
static void a_flood_reads_one_picture(void **state)
{
    struct rig rig;
    struct box wall = {SIDE / 2, 0, SIDE / 2, SIDE - 1};
    (void)state;
    open_rig(&rig, SIDE, ROTATE_90);
    add(&rig, rig.second, SHAPE_FILL_RECT, wall, BLUE);
    finish(&rig, rig.second);
    add(&rig, rig.first, SHAPE_FLOOD, (struct box){0}, RED);
    step(&rig, rig.first);
    add(&rig, rig.second, SHAPE_FILL_RECT, wall, 0);
    finish(&rig, rig.second);
    finish(&rig, rig.first);
    for (int32_t y = 0; y < SIDE; y++) {
        assert_int_equal(get(&rig, SIDE / 2 - 1, y), RED);
        assert_int_equal(get(&rig, SIDE / 2 + 1, y), 0);
    }
    close_rig(&rig);
}

static void a_frame_keeps_its_colours_if_the_format_changes(void **state)
{
    struct rig rig;
    struct style style = {PEN_DEFAULT, 0, {9, 9, FORMAT_RGB565}};
    (void)state;
    open_rig(&rig, 9, ROTATE_0);
    assert_true(list_set_style(context_list(rig.first), &style, &rig.problem));
    assert_true(list_add_point(context_list(rig.first), &(struct point){0, 0}, color_from_rgb(RED),
                               1, &rig.problem));
    finish(&rig, rig.first);
    assert_int_equal(get(&rig, 0, 0), RED);
    close_rig(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_from_one_moment),
        cmocka_unit_test(only_what_changes_is_saved_and_never_past_the_limit),
        cmocka_unit_test(a_flood_reads_one_picture),
        cmocka_unit_test(a_frame_keeps_its_colours_if_the_format_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
