/* Every level of vector instructions that this processor has, against the plain reference. */
#include <math.h>

#include "../../../src/raster/paint/mix.h"
#include "../../../src/raster/simd/kernels.h"
#include "scene.h"

enum {
    WIDTH = 150,
    HEIGHT = 40,
};

static const struct box view = {0, 0, WIDTH - 1, HEIGHT - 1};

static struct guarded noisy(uint64_t seed, enum pixel_format format, enum rotation rotation)
{
    struct guarded canvas = guarded_create(WIDTH, HEIGHT, format, rotation);
    for (int32_t i = 0; i < WIDTH * HEIGHT; i++)
        surface_put(&canvas.surface, i % WIDTH, i / WIDTH, (uint32_t)random_next(&seed));
    return canvas;
}

/* The same seed must give the same drawing. Rounds go through the formats and rotations. */
static void expect_levels_agree(unsigned rounds,
                                void (*draw)(const struct guarded *canvas, uint64_t seed))
{
    for (unsigned round = 0; round < rounds; round++) {
        enum pixel_format format = (enum pixel_format)(round % FORMAT_COUNT);
        enum rotation rotation = (enum rotation)(round / FORMAT_COUNT % 4);
        struct guarded wanted = noisy(round, format, rotation);
        assert_true(simd_force(SIMD_PLAIN));
        draw(&wanted, round);
        for (enum simd_level level = SIMD_PLAIN + 1; level < SIMD_LEVEL_COUNT; level++) {
            if (!simd_force(level))
                continue;
            struct guarded found = noisy(round, format, rotation);
            draw(&found, round);
            if (!guarded_equal(&found, &wanted))
                fail_msg("level %d differs in round %u", level, round);
            guarded_destroy(&found);
        }
        guarded_destroy(&wanted);
    }
}

static struct painter random_painter(const struct guarded *canvas, uint64_t *seed)
{
    uint64_t bits = random_next(seed);
    struct color color = {(uint16_t)bits, (uint16_t)(bits >> 16), (uint16_t)(bits >> 32),
                          random_next(seed) % 2 ? CHANNEL_MAX : (uint16_t)(bits >> 48)};
    enum blend blend = random_next(seed) % 3 ? BLEND_OVER : BLEND_XOR;
    return painter_for(&canvas->surface, paint_of(color, blend, canvas->surface.format), view);
}

static void draw_spans(const struct guarded *canvas, uint64_t seed)
{
    for (int32_t y = 0; y < HEIGHT; y++) {
        struct painter painter = random_painter(canvas, &seed);
        struct box box = random_box(&seed, box_grown(view, 9));
        painter_span(&painter, y, box.x0, box.x1);
        if (y % 8 == 0)
            painter_box(&painter, box);
    }
}

static void spans_and_boxes_agree(void **state)
{
    (void)state;
    expect_levels_agree(100, draw_spans);
}

static void draw_coverage(const struct guarded *canvas, uint64_t seed)
{
    uint8_t bytes[WIDTH * HEIGHT];
    for (size_t i = 0; i < sizeof bytes;) {
        int32_t kind = random_between(&seed, 0, 3);
        for (int32_t left = random_between(&seed, 1, 40); left > 0 && i < sizeof bytes; left--)
            bytes[i++] = kind == 0 ? 0 : kind == 1 ? UINT8_MAX : (uint8_t)random_next(&seed);
    }
    struct painter painter = random_painter(canvas, &seed);
    painter_coverage(&painter, view, bytes, WIDTH);
    painter.clip = random_box(&seed, view);
    painter_coverage(&painter, view, bytes, WIDTH);
}

static void blocks_of_coverage_agree(void **state)
{
    (void)state;
    expect_levels_agree(200, draw_coverage);
}

/* White on black gives as much light as its share, so these meet each threshold from both sides. */
static void draw_thresholds(const struct guarded *canvas, uint64_t seed)
{
    static uint32_t places[WIDTH * HEIGHT + LIST_SLACK];
    static float shares[WIDTH * HEIGHT + LIST_SLACK];
    enum pixel_format format = canvas->surface.format;
    struct channel_layout channel =
        seed % 2 ? format_layouts[format].green : format_layouts[format].red;
    int32_t count = 2 * ((1 << channel.bits) - 1);
    for (int32_t i = 0; i < count; i++) {
        float threshold = mix_tables()->of_depth[channel.bits]->threshold[i / 2];
        places[i] = place_of(i % WIDTH, i / WIDTH);
        shares[i] = i % 2 ? threshold : nextafterf(threshold, 0);
    }
    guarded_clear(canvas);
    struct painter painter =
        painter_for(&canvas->surface, paint_of(color_from_rgb(WHITE), BLEND_OVER, format), view);
    painter_pixels(&painter, places, shares, (size_t)count);
    for (int32_t i = 0; i < count; i++) {
        uint32_t pixel = surface_get(&canvas->surface, i % WIDTH, i / WIDTH);
        assert_int_equal(pixel >> channel.shift & ((1U << channel.bits) - 1), (i + 1) / 2);
    }
}

static void draw_both_thresholds(const struct guarded *canvas, uint64_t seed)
{
    draw_thresholds(canvas, seed);
    draw_thresholds(canvas, seed + 1);
}

static void every_level_of_a_channel_starts_at_the_same_light(void **state)
{
    (void)state;
    expect_levels_agree(FORMAT_COUNT, draw_both_thresholds);
}

static void draw_strokes(const struct guarded *canvas, uint64_t seed)
{
    for (enum shape_kind kind = SHAPE_POINT; kind <= SHAPE_ARC; kind++) {
        struct scene scene = random_scene(&seed, kind, view, NULL);
        scene.pen.antialias = random_next(&seed) % 2;
        draw_shape(canvas, &scene.pen, scene_shape(&scene));
    }
}

static void strokes_agree(void **state)
{
    (void)state;
    expect_levels_agree(300, draw_strokes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spans_and_boxes_agree),
        cmocka_unit_test(blocks_of_coverage_agree),
        cmocka_unit_test(every_level_of_a_channel_starts_at_the_same_light),
        cmocka_unit_test(strokes_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
