#include "support.h"

static void formats_store_the_bytes_that_drm_defines(void **state)
{
    /* Full red, no green and 20% blue, from the bit layouts in drm_fourcc.h. */
    static const uint32_t expected[FORMAT_COUNT] = {
        [FORMAT_XRGB8888] = 0xff0033,      [FORMAT_XBGR8888] = 0x3300ff,
        [FORMAT_RGB888] = 0xff0033,        [FORMAT_RGB565] = 0xf806,
        [FORMAT_XRGB2101010] = 0x3ff000cd, [FORMAT_ARGB8888] = 0xffff0033,
        [FORMAT_ABGR8888] = 0xff3300ff,    [FORMAT_ARGB2101010] = 0xfff000cd,
    };
    (void)state;
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++)
        assert_int_equal(pixel_pack(format, color_from_rgb(0xff0033)), expected[format]);
}

static void eight_bit_levels_survive_every_format_that_has_room(void **state)
{
    (void)state;
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        for (uint32_t rgb = 0; format != FORMAT_RGB565 && rgb <= 0xffffff; rgb += 0x010101) {
            uint32_t pixel = pixel_pack(format, color_from_rgb(rgb));
            assert_int_equal(color_to_rgb(pixel_unpack(format, pixel)), rgb);
        }
    }
}

static void rotation_carries_the_top_left_clockwise(void **state)
{
    static const struct box corners[] = {{0, 0, 1, 0}, {4, 0, 4, 1}, {3, 2, 4, 2}, {0, 1, 0, 2}};
    (void)state;
    for (enum rotation rotation = ROTATE_0; rotation <= ROTATE_270; rotation++) {
        uint32_t memory[3][5] = {{0}};
        struct surface panel = surface_over(memory, 5, 3, sizeof memory[0], FORMAT_XRGB8888);
        struct surface view = surface_rotated(&panel, rotation);
        struct box two_pixels = {0, 0, 1, 0};
        surface_fill(&view, two_pixels, 1);
        for (int32_t i = 0; i < 15; i++)
            assert_int_equal(memory[i / 5][i % 5], box_contains(corners[rotation], i % 5, i / 5));
        assert_true(
            box_equals(surface_unrotate_box(&panel, rotation, two_pixels), corners[rotation]));
    }
}

static void fills_and_copies_cover_exactly_their_box(void **state)
{
    uint64_t seed = 2;
    (void)state;
    for (unsigned round = 0; round < 800; round++) {
        enum pixel_format format = round % FORMAT_COUNT;
        int32_t width = random_between(&seed, 1, round % 8 ? 70 : 1500);
        struct guarded filled = guarded_create(width, 9, format, round / FORMAT_COUNT % 4);
        struct guarded copied = guarded_create(width, 9, format, round / FORMAT_COUNT / 4 % 4);
        struct box box = random_box(&seed, (struct box){-5, -5, width + 5, 14});
        uint32_t pixel =
            pixel_pack(format, color_from_rgb(round % 3 ? 0x123456 + round : 0xffffff));
        surface_fill(&filled.surface, box, pixel);
        surface_copy(&copied.surface, &filled.surface, box);
        for (int32_t i = 0; i < width * 9; i++) {
            uint32_t expected = box_contains(box, i % width, i / width) ? pixel : 0;
            assert_int_equal(surface_get(&filled.surface, i % width, i / width), expected);
            assert_int_equal(surface_get(&copied.surface, i % width, i / width), expected);
        }
        guarded_destroy(&filled);
        guarded_destroy(&copied);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formats_store_the_bytes_that_drm_defines),
        cmocka_unit_test(eight_bit_levels_survive_every_format_that_has_room),
        cmocka_unit_test(rotation_carries_the_top_left_clockwise),
        cmocka_unit_test(fills_and_copies_cover_exactly_their_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
