/* Code values that only the buffer shows. The 8-bit ones are tested through the socket. */
#include "../support.h"
#include "raster/pattern.h"

static struct guarded drawn(enum pixel_format format, struct pattern_request request)
{
    struct guarded guarded = guarded_create(1920, 12, format, ROTATE_0);
    job_run(pattern_job_create(&PEN_DEFAULT, &request, "", &guarded.surface), &guarded.surface);
    return guarded;
}

/* The channel must climb from `first` to `last` and miss no level on the way. */
static void expect_every_level(const struct surface *surface, int32_t y,
                               struct channel_layout channel, uint32_t first, uint32_t last)
{
    uint32_t level = first;
    for (int32_t x = 0; x < surface->width; x++) {
        uint32_t next = surface_get(surface, x, y) >> channel.shift & ((1U << channel.bits) - 1);
        assert_in_range(next, level, x == 0 ? first : level + 1);
        level = next;
    }
    assert_int_equal(level, last);
}

static void ramps_have_every_level_of_the_format(void **state)
{
    static const uint32_t tops[FORMAT_COUNT][3] = {
        [FORMAT_XRGB8888] = {255, 255, 255},       [FORMAT_XBGR8888] = {255, 255, 255},
        [FORMAT_RGB888] = {255, 255, 255},         [FORMAT_RGB565] = {31, 63, 31},
        [FORMAT_XRGB2101010] = {1023, 1023, 1023}, [FORMAT_ARGB8888] = {255, 255, 255},
        [FORMAT_ABGR8888] = {255, 255, 255},       [FORMAT_ARGB2101010] = {1023, 1023, 1023},
    };
    (void)state;
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        struct guarded ramp = drawn(format, (struct pattern_request){.kind = PATTERN_RAMP});
        const struct format_layout *layout = &format_layouts[format];
        struct channel_layout channels[] = {layout->red, layout->green, layout->blue};
        for (int32_t band = 0; band < 4; band++) {
            for (int32_t i = 0; i < 3; i++) {
                bool lit = band == 0 || band == i + 1;
                expect_every_level(&ramp.surface, 3 * band, channels[i], 0,
                                   lit ? tops[format][i] : 0);
            }
        }
        guarded_destroy(&ramp);
    }
}

static void ten_bit_limited_range_runs_from_64_to_940(void **state)
{
    struct pattern_request request = {.kind = PATTERN_RAMP, .limited = true};
    struct guarded ramp = drawn(FORMAT_XRGB2101010, request);
    (void)state;
    expect_every_level(&ramp.surface, 0, format_layouts[FORMAT_XRGB2101010].green, 64, 940);
    guarded_destroy(&ramp);

    request.kind = PATTERN_EBU;
    struct guarded bars = drawn(FORMAT_XRGB2101010, request);
    assert_int_equal(surface_get(&bars.surface, 300, 0), 721 << 20 | 721 << 10 | 64);
    guarded_destroy(&bars);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ramps_have_every_level_of_the_format),
        cmocka_unit_test(ten_bit_limited_range_runs_from_64_to_940),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
