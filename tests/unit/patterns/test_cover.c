/* Every pattern covers its area and nothing else, whatever the size, clip, rotation and format. */
#include "../support.h"
#include "raster/pattern.h"

static struct pattern_request request_for(enum pattern_kind kind, bool limited)
{
    return (struct pattern_request){.kind = kind,
                                    .color = color_from_rgb(0x336699),
                                    .surround = color_from_rgb(0x402010),
                                    .limited = limited};
}

static struct box draw(const struct surface *surface, struct box clip,
                       struct pattern_request request)
{
    struct pen pen = PEN_DEFAULT;
    pen.clip = clip;
    return job_run(pattern_job_create(&pen, &request, "label", surface), surface);
}

/* No pattern sets the unused byte, so a pixel that still has it was missed. */
static void expect_covered(int32_t width, int32_t height)
{
    struct guarded drawn = guarded_create(width, height, FORMAT_XRGB8888, ROTATE_0);
    size_t row_size = 4 * (size_t)width;
    for (enum pattern_kind kind = 0; kind < PATTERN_COUNT; kind++) {
        for (int32_t y = 0; y < height; y++)
            memset(surface_address(&drawn.surface, 0, y), 1, row_size);
        struct box damage = draw(&drawn.surface, BOX_EVERYWHERE, request_for(kind, false));
        assert_true(box_equals(damage, surface_bounds(&drawn.surface)));
        for (int32_t y = 0; y < height; y++) {
            if (memmem(surface_address(&drawn.surface, 0, y), row_size, "\1\1\1\1", 4))
                fail_msg("%s misses row %d at %dx%d", pattern_info(kind)->name, y, width, height);
        }
    }
    guarded_destroy(&drawn);
}

static void every_pixel_is_covered_at_real_sizes(void **state)
{
    (void)state;
    expect_covered(128, 64);
    expect_covered(1366, 768);
    expect_covered(1080, 1920);
    expect_covered(3840, 2160);
}

static void every_pixel_is_covered_at_tiny_sizes(void **state)
{
    (void)state;
    for (int32_t width = 1; width <= 30; width++) {
        for (int32_t height = 1; height <= 14; height++)
            expect_covered(width, height);
    }
}

/* `part` holds the pixels of `whole`, were that placed at `area`, and is untouched elsewhere. */
static void expect_view(const struct surface *part, const struct surface *whole, struct box area)
{
    for (int32_t y = 0; y < part->height; y++) {
        for (int32_t x = 0; x < part->width; x++) {
            bool inside = box_contains(area, x, y);
            assert_int_equal(surface_get(part, x, y),
                             inside ? surface_get(whole, x - area.x0, y - area.y0) : 0x1234);
        }
    }
}

static void a_clip_holds_the_same_picture_even_past_the_surface(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (unsigned round = 0; round < PATTERN_COUNT * FORMAT_COUNT * 4; round++) {
        unsigned layout = round / PATTERN_COUNT;
        struct pattern_request request = request_for(round % PATTERN_COUNT, layout % 3 == 0);
        const struct pattern_info *info = pattern_info(request.kind);
        if (info->amount_name && layout % 2)
            request.amount = random_between(&seed, info->least, 12);
        struct box area = random_box(&seed, (struct box){-60, -50, 120, 100});
        struct guarded part = guarded_create(64, 48, layout / 4, layout % 4);
        struct guarded whole =
            guarded_create(area.x1 - area.x0 + 1, area.y1 - area.y0 + 1, layout / 4, ROTATE_0);
        surface_fill(&part.surface, BOX_EVERYWHERE, 0x1234);
        draw(&part.surface, area, request);
        draw(&whole.surface, BOX_EVERYWHERE, request);
        expect_view(&part.surface, &whole.surface, area);
        guarded_destroy(&part);
        guarded_destroy(&whole);
    }
}

static void the_largest_clip_and_amounts_are_covered(void **state)
{
    struct box area = {-COORDINATE_REACH, -COORDINATE_REACH, COORDINATE_REACH, COORDINATE_REACH};
    struct guarded drawn = guarded_create(20, 10, FORMAT_XRGB8888, ROTATE_0);
    (void)state;
    for (unsigned round = 0; round < 3 * PATTERN_COUNT; round++) {
        struct pattern_request request = request_for(round / 3, true);
        const struct pattern_info *info = pattern_info(request.kind);
        request.amount = (int32_t[]){0, info->least, info->most}[round % 3];
        guarded_clear(&drawn);
        draw(&drawn.surface, area, request);
        for (int32_t i = 0; i < 200; i++)
            assert_int_not_equal(surface_get(&drawn.surface, i % 20, i / 20), 0);
    }
    guarded_destroy(&drawn);
}

static void the_rest_of_the_pen_is_ignored(void **state)
{
    struct guarded plain = guarded_create(90, 70, FORMAT_XRGB8888, ROTATE_0);
    struct guarded fancy = guarded_create(90, 70, FORMAT_XRGB8888, ROTATE_0);
    struct pen pen = PEN_DEFAULT;
    pen.color = (struct color){1, 2, 3, 4};
    pen.blend = BLEND_XOR;
    pen.width = 9 * FIXED_ONE;
    pen.dash = (struct dash){2, {FIXED_ONE, FIXED_ONE}};
    pen.antialias = true;
    (void)state;
    for (enum pattern_kind kind = 0; kind < PATTERN_COUNT; kind++) {
        struct pattern_request request = request_for(kind, false);
        draw(&plain.surface, BOX_EVERYWHERE, request);
        job_run(pattern_job_create(&pen, &request, "label", &fancy.surface), &fancy.surface);
        assert_true(guarded_equal(&plain, &fancy));
    }
    guarded_destroy(&plain);
    guarded_destroy(&fancy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pixel_is_covered_at_real_sizes),
        cmocka_unit_test(every_pixel_is_covered_at_tiny_sizes),
        cmocka_unit_test(a_clip_holds_the_same_picture_even_past_the_surface),
        cmocka_unit_test(the_largest_clip_and_amounts_are_covered),
        cmocka_unit_test(the_rest_of_the_pen_is_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
