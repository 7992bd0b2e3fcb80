#include <stdlib.h>

#include "scene.h"

enum {
    WIDTH = 140,
    HEIGHT = 40,
    MESH_SIDE = 6,
};

static const struct box view = {0, 0, WIDTH - 1, HEIGHT - 1};

/* Counts the edges that a ray to the left crosses. A point on a top or left edge is inside. */
static bool is_inside(const struct point *points, size_t count, struct point place)
{
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        struct point a = points[i];
        struct point b = points[(i + 1) % count];
        if ((a.y <= place.y) == (b.y <= place.y))
            continue;
        int64_t side =
            (int64_t)(place.x - a.x) * (b.y - a.y) - (int64_t)(b.x - a.x) * (place.y - a.y);
        inside ^= b.y > a.y ? side >= 0 : side <= 0;
    }
    return inside;
}

static void polygons_match_an_inside_test(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(WIDTH, HEIGHT);
    uint64_t seed = 1;
    for (int round = 0; round < 400; round++) {
        struct scene scene = random_scene(&seed, SHAPE_FILL_POLYGON, view, NULL);
        guarded_clear(&canvas);
        draw_shape(&canvas, &PEN_DEFAULT, scene_shape(&scene));
        for (int32_t i = 0; i < WIDTH * HEIGHT; i++) {
            struct point place = {i % WIDTH * FIXED_ONE, i / WIDTH * FIXED_ONE};
            assert_int_equal(surface_get(&canvas.surface, i % WIDTH, i / WIDTH),
                             is_inside(scene.points, scene.count, place) ? WHITE : 0);
        }
    }
    guarded_destroy(&canvas);
}

/* A grid over (5, 5) to (125, 35), with its inner corners shaken too little to fold a cell. */
static void make_mesh(uint64_t *seed, struct point mesh[MESH_SIDE + 1][MESH_SIDE + 1])
{
    for (int32_t row = 0; row <= MESH_SIDE; row++) {
        for (int32_t column = 0; column <= MESH_SIDE; column++) {
            struct point shake = random_point(seed, (struct box){-4, -1, 4, 1}, 0);
            mesh[row][column] = at(5 + 20 * column, 5 + 5 * row);
            mesh[row][column].x += column % MESH_SIDE ? shake.x : 0;
            mesh[row][column].y += row % MESH_SIDE ? shake.y : 0;
        }
    }
}

static void a_triangle_mesh_covers_its_area_once(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(WIDTH, HEIGHT);
    /* Half-transparent white on black is 0x80 after one coat, and after no other number. */
    struct pen pen = PEN_DEFAULT;
    pen.color.alpha = 0x8080;
    uint64_t seed = 2;
    for (int round = 0; round < 200; round++) {
        struct point mesh[MESH_SIDE + 1][MESH_SIDE + 1];
        make_mesh(&seed, mesh);
        guarded_clear(&canvas);
        for (int cell = 0; cell < MESH_SIDE * MESH_SIDE; cell++) {
            const struct point *upper = &mesh[cell / MESH_SIDE][cell % MESH_SIDE];
            const struct point *lower = &mesh[cell / MESH_SIDE + 1][cell % MESH_SIDE];
            struct point ring[] = {upper[0], upper[1], lower[1], lower[0], upper[0], upper[1]};
            const struct point *first = ring + random_between(&seed, 0, 1);
            draw_points(&canvas, &pen, SHAPE_FILL_POLYGON, first, 3);
            draw_points(&canvas, &pen, SHAPE_FILL_POLYGON,
                        (struct point[]){first[4], first[3], first[2]}, 3);
        }
        for (int32_t i = 0; i < WIDTH * HEIGHT; i++) {
            bool covered = box_contains((struct box){5, 5, 124, 34}, i % WIDTH, i / WIDTH);
            assert_int_equal(surface_get(&canvas.surface, i % WIDTH, i / WIDTH),
                             covered ? 0x808080 : 0);
        }
    }
    guarded_destroy(&canvas);
}

static void a_filled_rectangle_includes_its_corners(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(6, 4);
    draw_points(&canvas, &PEN_DEFAULT, SHAPE_FILL_RECT, (struct point[]){at(3.5, 1), at(1.4, 2)},
                2);
    assert_picture(&canvas, (const char *[]){"......", ".####.", ".####.", "......"});
    guarded_destroy(&canvas);
}

static void flood_pixel_by_pixel(const struct surface *surface, int32_t x, int32_t y, uint32_t old)
{
    static int32_t queue[4 * WIDTH * HEIGHT + 1][2];
    size_t count = 0;
    queue[count][0] = x;
    queue[count++][1] = y;
    for (size_t next = 0; next < count; next++) {
        x = queue[next][0];
        y = queue[next][1];
        if (!box_contains(view, x, y) || surface_get(surface, x, y) != old)
            continue;
        surface_put(surface, x, y, pixel_pack(surface->format, color_from_rgb(WHITE)));
        for (int32_t way = 0; way < 4; way++) {
            queue[count][0] = x + (way == 0) - (way == 1);
            queue[count++][1] = y + (way == 2) - (way == 3);
        }
    }
}

static void floods_match_a_search_pixel_by_pixel(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 200; round++) {
        enum pixel_format format = (enum pixel_format)(round % FORMAT_COUNT);
        struct guarded found = guarded_create(WIDTH, HEIGHT, format, (enum rotation)(round % 4));
        struct guarded wanted = guarded_create(WIDTH, HEIGHT, format, (enum rotation)(round % 4));
        /* Areas wind most near two walls in five. */
        int32_t walls = random_between(&seed, 0, 45);
        for (int32_t i = 0; i < WIDTH * HEIGHT; i++)
            surface_put(&found.surface, i % WIDTH, i / WIDTH, random_between(&seed, 0, 99) < walls);
        surface_copy(&wanted.surface, &found.surface, view);
        struct box start = random_box(&seed, view);
        flood_pixel_by_pixel(&wanted.surface, start.x0, start.y1,
                             surface_get(&wanted.surface, start.x0, start.y1));
        draw_points(&found, &PEN_DEFAULT, SHAPE_FLOOD, (struct point[]){at(start.x0, start.y1)}, 1);
        assert_true(guarded_equal(&found, &wanted));
        guarded_destroy(&wanted);
        guarded_destroy(&found);
    }
}

static void a_flood_ignores_unused_bits_and_ends_in_its_own_colour(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(3, 1);
    surface_put(&canvas.surface, 1, 0, 0xff000000);
    for (int again = 0; again < 2; again++) {
        draw_points(&canvas, &PEN_DEFAULT, SHAPE_FLOOD, (struct point[]){at(0, 0)}, 1);
        assert_picture(&canvas, (const char *[]){"###"});
    }
    guarded_destroy(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polygons_match_an_inside_test),
        cmocka_unit_test(a_triangle_mesh_covers_its_area_once),
        cmocka_unit_test(a_filled_rectangle_includes_its_corners),
        cmocka_unit_test(floods_match_a_search_pixel_by_pixel),
        cmocka_unit_test(a_flood_ignores_unused_bits_and_ends_in_its_own_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
