/* What holds for every shape and pen. */
#include "font/freetype.h"
#include "raster/job.h"
#include "scene.h"

enum {
    WIDTH = 70,
    HEIGHT = 44,
    ROUNDS = 150,
};

static const struct box view = {0, 0, WIDTH - 1, HEIGHT - 1};
static struct font *font;

/* Runs a check on random scenes of every kind, most of which must have drawn something. */
static void for_scenes(uint64_t seed, bool (*check)(uint64_t *seed, struct scene scene))
{
    struct problem problem;
    int kinds = font_load(font, &problem) ? SHAPE_KINDS : SHAPE_TEXT;
    for (int kind = 0; kind < kinds; kind++) {
        int shown = 0;
        for (int round = 0; round < ROUNDS; round++)
            shown += check(&seed, random_scene(&seed, (enum shape_kind)kind, view, font));
        assert_true(shown > ROUNDS / 3);
    }
}

static struct box draw_scene(const struct guarded *canvas, struct scene scene)
{
    return draw_shape(canvas, &scene.pen, scene_shape(&scene));
}

/* Something to blend with, and walls for a flood. These levels are exact in every format. */
static struct guarded papered(uint64_t seed, enum pixel_format format, enum rotation rotation)
{
    struct guarded canvas = guarded_create(WIDTH, HEIGHT, format, rotation);
    for (int i = 0; i < 5; i++) {
        uint32_t rgb = 0xffU << 8 * random_between(&seed, 0, 2);
        surface_fill(&canvas.surface, random_box(&seed, view),
                     pixel_pack(format, color_from_rgb(rgb)));
    }
    return canvas;
}

static void assert_same_pixel(struct scene scene, uint32_t found, uint32_t wanted)
{
    if (found != wanted)
        fail_msg("shape %d, width %d, antialias %d: %x is not %x", scene.kind, scene.pen.width,
                 scene.pen.antialias, found, wanted);
}

static bool check_clip(uint64_t *seed, struct scene scene)
{
    enum pixel_format format = (enum pixel_format)random_between(seed, 0, FORMAT_COUNT - 1);
    enum rotation rotation = (enum rotation)random_between(seed, ROTATE_0, ROTATE_270);
    struct guarded before = papered(*seed, format, rotation);
    struct guarded whole = papered(*seed, format, rotation);
    struct guarded clipped = papered(*seed, format, rotation);
    struct box damage = draw_scene(&whole, scene);
    scene.pen.clip = random_box(seed, (struct box){-9, -9, WIDTH + 9, HEIGHT + 9});
    struct box clipped_damage = draw_scene(&clipped, scene);
    assert_true(box_is_empty(clipped_damage) ||
                box_equals(box_intersect(clipped_damage, scene.pen.clip), clipped_damage));

    for (int32_t y = 0; y < HEIGHT; y++) {
        for (int32_t x = 0; x < WIDTH; x++) {
            uint32_t old = surface_get(&before.surface, x, y);
            uint32_t new = surface_get(&whole.surface, x, y);
            if (!box_contains(damage, x, y))
                assert_same_pixel(scene, new, old);
            assert_same_pixel(scene, surface_get(&clipped.surface, x, y),
                              box_contains(scene.pen.clip, x, y) ? new : old);
        }
    }
    guarded_destroy(&clipped);
    guarded_destroy(&whole);
    guarded_destroy(&before);
    return !box_is_empty(damage);
}

static void a_clip_only_crops_and_damage_holds_every_change(void **state)
{
    (void)state;
    for_scenes(1, check_clip);
}

static bool check_routes(uint64_t *seed, struct scene scene)
{
    enum pixel_format format = (enum pixel_format)random_between(seed, 0, FORMAT_COUNT - 1);
    enum rotation rotation = (enum rotation)random_between(seed, ROTATE_0, ROTATE_270);
    struct guarded whole = papered(*seed, format, rotation);
    struct guarded stepped = papered(*seed, format, rotation);
    struct guarded banded = papered(*seed, format, rotation);
    scene.pen.algorithm = (enum algorithm)random_between(seed, 0, ALGORITHM_COUNT - 1);
    struct box damage = draw_scene(&whole, scene);
    draw_by_job(&stepped, &scene.pen, scene_shape(&scene));
    assert_same_pixel(scene, guarded_equal(&stepped, &whole), true);
    int32_t columns = random_between(seed, 1, 2 * WIDTH);
    if (draw_by_bands(&banded, &scene.pen, scene_shape(&scene), columns,
                      random_between(seed, 1, HEIGHT), &damage))
        assert_same_pixel(scene, guarded_equal(&banded, &whole), true);
    guarded_destroy(&banded);
    guarded_destroy(&stepped);
    guarded_destroy(&whole);
    return !box_is_empty(damage);
}

static void a_job_and_bands_draw_the_same_as_one_call(void **state)
{
    (void)state;
    for_scenes(6, check_routes);
}

/* The guard pages do the asserting. */
static bool check_mode_change(uint64_t *seed, struct scene scene)
{
    struct guarded first = canvas_create(WIDTH, HEIGHT);
    struct guarded second = guarded_create(
        WIDTH / 3, HEIGHT / 2, (enum pixel_format)(random_next(seed) % FORMAT_COUNT), ROTATE_90);
    struct snapshot source = {.live = first.surface};
    struct shape shape = scene_shape(&scene);
    struct job *job = shape_job_create(&scene.pen, &shape, &first.surface,
                                       shape.kind == SHAPE_FLOOD ? &source : NULL);
    struct box damage = job_run(job, &second.surface);
    guarded_destroy(&second);
    guarded_destroy(&first);
    return !box_is_empty(damage);
}

static void a_job_stays_inside_a_surface_that_has_changed(void **state)
{
    (void)state;
    for_scenes(7, check_mode_change);
}

static bool check_move(uint64_t *seed, struct scene scene)
{
    int32_t dx = random_between(seed, 1, 700);
    int32_t dy = random_between(seed, 1, 20);
    struct guarded here = papered(*seed, FORMAT_XRGB8888, ROTATE_0);
    struct guarded there = canvas_create(WIDTH + dx, HEIGHT + dy);
    struct surface window = there.surface;
    window.origin = surface_address(&window, dx, dy);
    /* A colour of its own round the window keeps a flood inside. */
    surface_fill(&there.surface, BOX_EVERYWHERE, 0x123456);
    surface_copy(&window, &here.surface, view);
    struct box damage = draw_scene(&here, scene);
    scene.pen.clip = (struct box){dx, dy, dx + WIDTH - 1, dy + HEIGHT - 1};
    draw_scene(&there, scene_moved(scene, dx, dy));
    for (int32_t y = 0; y < HEIGHT; y++) {
        for (int32_t x = 0; x < WIDTH; x++)
            assert_same_pixel(scene, surface_get(&window, x, y), surface_get(&here.surface, x, y));
    }
    guarded_destroy(&there);
    guarded_destroy(&here);
    return !box_is_empty(damage);
}

static void a_whole_pixel_origin_only_moves(void **state)
{
    (void)state;
    for_scenes(2, check_move);
}

static bool check_xor(uint64_t *seed, struct scene scene)
{
    (void)seed;
    struct guarded canvases[] = {canvas_create(WIDTH, HEIGHT), canvas_create(WIDTH, HEIGHT)};
    scene.pen.antialias = false;
    scene.pen.color.alpha = CHANNEL_MAX;
    for (enum blend blend = BLEND_OVER; blend <= BLEND_XOR; blend++) {
        scene.pen.blend = blend;
        if (scene.kind == SHAPE_TRAIL)
            draw_trail(&canvases[blend], &scene.pen, scene.points, scene.count);
        else
            draw_scene(&canvases[blend], scene);
    }
    assert_same_pixel(scene, guarded_equal(&canvases[0], &canvases[1]), true);
    bool shown = total_light(&canvases[0]) > 0;
    guarded_destroy(&canvases[0]);
    guarded_destroy(&canvases[1]);
    return shown;
}

static void xor_on_black_equals_over(void **state)
{
    (void)state;
    for_scenes(3, check_xor);
}

static void assert_near_level(uint16_t found, uint16_t wanted, struct channel_layout layout)
{
    /* Half a level of each format, and as much again for the pen's own colour under xor. */
    int32_t slack = CHANNEL_MAX / ((1 << layout.bits) - 1) + CHANNEL_MAX / 255;
    if (found > wanted + slack || found < wanted - slack)
        fail_msg("level %x is far from %x", found, wanted);
}

static bool check_format(uint64_t *seed, struct scene scene)
{
    enum pixel_format format = (enum pixel_format)random_between(seed, 0, FORMAT_COUNT - 1);
    enum rotation rotation = (enum rotation)random_between(seed, ROTATE_0, ROTATE_270);
    struct guarded plain = papered(*seed, FORMAT_XRGB8888, ROTATE_0);
    struct guarded other = papered(*seed, format, rotation);
    /* Where antialiased glyphs overlap, the second xors the first's rounding. */
    if (scene.kind == SHAPE_TEXT && scene.pen.antialias) {
        scene.pen.blend = BLEND_OVER;
        scene.pen.text_size = max32(scene.pen.text_size, 12);
    }
    struct box damage = draw_scene(&plain, scene);
    draw_scene(&other, scene);
    for (int32_t y = 0; y < HEIGHT; y++) {
        for (int32_t x = 0; x < WIDTH; x++) {
            struct color wanted = color_from_rgb(surface_get(&plain.surface, x, y));
            struct color found = pixel_unpack(format, surface_get(&other.surface, x, y));
            assert_near_level(found.red, wanted.red, format_layouts[format].red);
            assert_near_level(found.green, wanted.green, format_layouts[format].green);
            assert_near_level(found.blue, wanted.blue, format_layouts[format].blue);
        }
    }
    guarded_destroy(&other);
    guarded_destroy(&plain);
    return !box_is_empty(damage);
}

static void every_format_and_rotation_shows_the_same(void **state)
{
    (void)state;
    for_scenes(4, check_format);
}

/* The sanitizers and the guard pages do most of the asserting. */
static void the_limits_overflow_nothing(void **state)
{
    (void)state;
    static const fixed places[] = {
        -COORDINATE_REACH * FIXED_ONE, -1, 0, 1, 5 * FIXED_ONE, COORDINATE_REACH * FIXED_ONE - 1,
        COORDINATE_REACH * FIXED_ONE};
    static const fixed sizes[] = {0, 1, FIXED_ONE + 1, COORDINATE_LIMIT * FIXED_ONE};
    const struct box small = {0, 0, 11, 7};
    struct guarded canvas = canvas_create(small.x1 + 1, small.y1 + 1);
    uint64_t seed = 5;
    for (int round = 0; round < 200 * SHAPE_KINDS; round++) {
        struct scene scene =
            random_scene(&seed, (enum shape_kind)(round % SHAPE_KINDS), small, font);
        for (size_t i = 0; i < scene.count; i++) {
            scene.points[i].x = places[random_next(&seed) % ARRAY_LENGTH(places)];
            scene.points[i].y = places[random_next(&seed) % ARRAY_LENGTH(places)];
        }
        scene.curve.radius_x = scene.curve.radius_y = sizes[random_next(&seed) % 4];
        if (scene.kind != SHAPE_ARC)
            scene.curve.radius_y = sizes[random_next(&seed) % 4];
        scene.pen.algorithm = (enum algorithm)random_between(&seed, 0, ALGORITHM_COUNT - 1);
        if (round % 5 == 0)
            scene.pen.width = WIDTH_LIMIT * FIXED_ONE;
        struct box damage = draw_scene(&canvas, scene);
        assert_true(box_is_empty(damage) || box_equals(box_intersect(damage, small), damage));
    }
    guarded_destroy(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clip_only_crops_and_damage_holds_every_change),
        cmocka_unit_test(a_job_and_bands_draw_the_same_as_one_call),
        cmocka_unit_test(a_job_stays_inside_a_surface_that_has_changed),
        cmocka_unit_test(a_whole_pixel_origin_only_moves),
        cmocka_unit_test(xor_on_black_equals_over),
        cmocka_unit_test(every_format_and_rotation_shows_the_same),
        cmocka_unit_test(the_limits_overflow_nothing),
    };
    font = font_create(NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    font_destroy(font);
    return failures;
}
