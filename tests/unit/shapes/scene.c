#include "scene.h"

#include <math.h>

#include "raster/job.h"
#include "raster/prepared.h"

fixed pixels(double value)
{
    return (fixed)lround(value * FIXED_ONE);
}

struct point at(double x, double y)
{
    return (struct point){pixels(x), pixels(y)};
}

struct guarded canvas_create(int32_t width, int32_t height)
{
    return guarded_create(width, height, FORMAT_XRGB8888, ROTATE_0);
}

uint32_t rgb_at(const struct guarded *canvas, int32_t x, int32_t y)
{
    return color_to_rgb(pixel_unpack(canvas->surface.format, surface_get(&canvas->surface, x, y)));
}

double total_light(const struct guarded *canvas)
{
    double total = 0;
    for (int32_t y = 0; y < canvas->surface.height; y++) {
        for (int32_t x = 0; x < canvas->surface.width; x++) {
            double level = (surface_get(&canvas->surface, x, y) >> 8 & 0xff) / 255.0;
            total += level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
        }
    }
    return total;
}

void assert_picture(const struct guarded *canvas, const char *const *picture)
{
    for (int32_t y = 0; y < canvas->surface.height; y++) {
        char row[128] = "";
        for (int32_t x = 0; x < canvas->surface.width; x++)
            row[x] = "?.#"[(rgb_at(canvas, x, y) == 0) + 2 * (rgb_at(canvas, x, y) == WHITE)];
        assert_string_equal(row, picture[y]);
    }
}

struct box draw_by_job(const struct guarded *canvas, const struct pen *pen, struct shape shape)
{
    struct snapshot source = {.live = canvas->surface, .needed = BOX_EVERYWHERE};
    return job_run(
        shape_job_create(pen, &shape, &canvas->surface, shape.kind == SHAPE_FLOOD ? &source : NULL),
        &canvas->surface);
}

bool draw_by_bands(const struct guarded *canvas, const struct pen *pen, struct shape shape,
                   int32_t columns, int32_t rows, struct box *damage)
{
    static _Alignas(PREPARED_ALIGNMENT) char room[PREPARED_LIMIT];
    static struct workspace *workspace;
    const struct surface *surface = &canvas->surface;
    struct preparation preparation;
    if (!workspace)
        workspace = workspace_create();
    assert_non_null(workspace);
    if (!shape_prepare(pen, &shape, surface, room, &preparation))
        return false;
    assert_in_range(preparation.size, 1, PREPARED_LIMIT);
    assert_int_equal(preparation.size % PREPARED_ALIGNMENT, 0);
    assert_true(preparation.cost <= PREPARED_COST_LIMIT);
    /* The renderer puts the next shape there. */
    memset(room + preparation.size, 0xa5,
           (size_t)min32(256, PREPARED_LIMIT - (int32_t)preparation.size));
    for (int32_t y = 0; y < surface->height; y += rows) {
        for (int32_t x = 0; x < surface->width; x += columns) {
            struct box band = {x, y, x + columns - 1, y + rows - 1};
            prepared_draw(room, workspace, surface, NULL,
                          box_intersect(band, surface_bounds(surface)));
        }
    }
    *damage = preparation.bounds;
    return true;
}

struct box draw_shape(const struct guarded *canvas, const struct pen *pen, struct shape shape)
{
    struct box damage;
    if (draw_by_bands(canvas, pen, shape, SURFACE_SIDE_LIMIT, SURFACE_SIDE_LIMIT, &damage))
        return damage;
    return draw_by_job(canvas, pen, shape);
}

struct box draw_points(const struct guarded *canvas, const struct pen *pen, enum shape_kind kind,
                       const struct point *points, size_t count)
{
    return draw_shape(canvas, pen,
                      (struct shape){.kind = kind, .points = points, .point_count = count});
}

struct box draw_line(const struct guarded *canvas, const struct pen *pen, struct point from,
                     struct point to)
{
    return draw_points(canvas, pen, SHAPE_POLYLINE, (struct point[]){from, to}, 2);
}

struct box draw_curve(const struct guarded *canvas, const struct pen *pen, enum shape_kind kind,
                      struct point centre, struct curve curve)
{
    return draw_shape(
        canvas, pen,
        (struct shape){.kind = kind, .points = &centre, .point_count = 1, .curve = curve});
}

void draw_trail(const struct guarded *canvas, const struct pen *pen, const struct point *points,
                size_t count)
{
    struct shape step = {.kind = SHAPE_TRAIL, .point_count = 1, .trail = trail_start(points[0])};
    for (size_t i = 1; i < count; i++) {
        step.points = &points[i];
        draw_shape(canvas, pen, step);
        trail_extend(&step.trail, pen, pen->color, &points[i], 1);
    }
}

static bool one_in(uint64_t *seed, int32_t chances)
{
    return random_between(seed, 1, chances) == 1;
}

/* Whole pixels and halves put samples exactly on edges. */
static fixed random_fixed(uint64_t *seed, int32_t low, int32_t high)
{
    static const fixed grains[] = {FIXED_ONE, FIXED_ONE, FIXED_ONE / 2, 1};
    fixed grain = grains[random_between(seed, 0, 3)];
    return random_between(seed, low * FIXED_ONE, high * FIXED_ONE) / grain * grain;
}

struct point random_point(uint64_t *seed, struct box box, int32_t margin)
{
    fixed x = random_fixed(seed, box.x0 - margin, box.x1 + margin);
    return (struct point){x, random_fixed(seed, box.y0 - margin, box.y1 + margin)};
}

static struct dash random_dash(uint64_t *seed)
{
    struct dash dash = {.count = 2 * (uint32_t)random_between(seed, 1, 3)};
    for (size_t i = 0; i < dash.count; i += 2) {
        dash.lengths[i] = random_fixed(seed, 0, one_in(seed, 30) ? COORDINATE_LIMIT : 9);
        dash.lengths[i + 1] = max32(random_fixed(seed, 0, 9), FIXED_ONE - dash.lengths[i]);
    }
    return dash;
}

static struct pen random_pen(uint64_t *seed, struct font *font)
{
    struct pen pen = PEN_DEFAULT;
    pen.color = color_from_rgb((uint32_t)random_between(seed, 0, WHITE) | 0x404040);
    if (one_in(seed, 3))
        pen.color.alpha = (uint16_t)random_between(seed, 0, CHANNEL_MAX);
    pen.blend = one_in(seed, 4) ? BLEND_XOR : BLEND_OVER;
    if (!one_in(seed, 3))
        pen.width = max32(1, random_fixed(seed, 0, one_in(seed, 40) ? WIDTH_LIMIT : 12));
    pen.cap = (enum cap)random_between(seed, CAP_BUTT, CAP_SQUARE);
    pen.join = (enum join)random_between(seed, JOIN_MITER, JOIN_BEVEL);
    if (one_in(seed, 3))
        pen.dash = random_dash(seed);
    pen.antialias = one_in(seed, 3) ? ANTIALIAS_ON + one_in(seed, 2) : ANTIALIAS_OFF;
    /* The float algorithms round differently in different places, by their nature. */
    if (one_in(seed, 3))
        pen.algorithm = (enum algorithm)random_between(seed, ALGORITHM_BRESENHAM, ALGORITHM_PAIRED);
    pen.text_size = random_between(seed, 1, one_in(seed, 40) ? TEXT_SIZE_LIMIT : 40);
    pen.font = font;
    return pen;
}

static size_t random_count(uint64_t *seed, enum shape_kind kind)
{
    if (kind == SHAPE_POLYGON || kind == SHAPE_FILL_POLYGON)
        return (size_t)random_between(seed, 3, SCENE_POINTS);
    if (kind == SHAPE_POLYLINE || kind == SHAPE_TRAIL)
        return (size_t)random_between(seed, 2, SCENE_POINTS);
    return kind == SHAPE_RECT || kind == SHAPE_FILL_RECT ? 2 : kind != SHAPE_CLEAR;
}

/* Moves the centre so that the curve passes through the point that it was. */
static void place_curve(uint64_t *seed, struct scene *scene)
{
    int32_t limit = one_in(seed, 4) ? COORDINATE_LIMIT : one_in(seed, 6) ? 1 : 30;
    struct curve *curve = &scene->curve;
    curve->radius_x = random_fixed(seed, 0, limit);
    bool is_round = scene->kind == SHAPE_ARC || one_in(seed, 2);
    curve->radius_y =
        is_round ? curve->radius_x : random_fixed(seed, 0, one_in(seed, 4) ? 3 : limit);
    curve->from = one_in(seed, 2) ? 45 * random_between(seed, -8, 8)
                                  : random_between(seed, -99999999, 99999999) / 101.0;
    curve->to = curve->from + random_between(seed, -30, 30) * 15;
    double angle = random_between(seed, 0, 359) * M_PI / 180;
    scene->points[0].x -= (fixed)(curve->radius_x * cos(angle)) / FIXED_ONE * FIXED_ONE;
    scene->points[0].y -= (fixed)(curve->radius_y * sin(angle)) / FIXED_ONE * FIXED_ONE;
}

struct scene random_scene(uint64_t *seed, enum shape_kind kind, struct box view, struct font *font)
{
    struct scene scene = {.pen = random_pen(seed, font), .kind = kind};
    scene.count = random_count(seed, kind);
    for (size_t i = 0; i < scene.count; i++) {
        int32_t margin = scene.count > 1 && one_in(seed, 8) ? COORDINATE_LIMIT : 4;
        bool repeats = i > 0 && one_in(seed, 8);
        scene.points[i] = repeats ? scene.points[random_between(seed, 0, (int32_t)i - 1)]
                                  : random_point(seed, view, margin);
    }
    if (kind == SHAPE_ELLIPSE || kind == SHAPE_ARC || kind == SHAPE_FILL_ELLIPSE)
        place_curve(seed, &scene);
    if (kind == SHAPE_TEXT)
        scene = scene_moved(scene, -scene.pen.text_size, -scene.pen.text_size / 2);
    return scene;
}

struct scene scene_moved(struct scene scene, int32_t dx, int32_t dy)
{
    for (size_t i = 0; i < scene.count; i++) {
        scene.points[i].x += dx * FIXED_ONE;
        scene.points[i].y += dy * FIXED_ONE;
    }
    return scene;
}

struct shape scene_shape(const struct scene *scene)
{
    static const char text[] = "W\xc3\xa9j_e\xcc\x81\xe2\x96\x88@";
    struct shape shape = {.kind = scene->kind,
                          .points = scene->points,
                          .point_count = scene->count,
                          .text = text,
                          .text_length = sizeof text - 1,
                          .curve = scene->curve};
    if (scene->kind == SHAPE_TRAIL) {
        shape.trail = trail_start(*shape.points++);
        for (; shape.points < scene->points + scene->count - 1; shape.points++)
            trail_extend(&shape.trail, &scene->pen, scene->pen.color, shape.points, 1);
        shape.point_count = 1;
    }
    return shape;
}
