/* Choosing among a monitor's modes, and their names. */
#include "../../../src/display/mode.h"
#include "../support.h"
#include "protocol/numbers.h"

/* With totals of 1000 by 1000, the clock in kHz is the rate in millihertz. */
static struct mode mode_of(uint16_t width, uint16_t height, uint32_t millihertz, bool interlaced)
{
    return mode_from_timings((struct timings){.kilohertz = millihertz / (interlaced ? 2 : 1),
                                              .horizontal = {.visible = width, .total = 1000},
                                              .vertical = {.visible = height, .total = 1000},
                                              .flags = interlaced ? TIMING_INTERLACE : 0});
}

/* `count` if there is none. */
static size_t chosen_by(const char *name, const struct mode *modes, size_t count)
{
    struct mode_request request;
    struct problem problem;
    size_t index = count;
    assert_true(mode_request_parse(text_of(name), &request, &problem));
    mode_choose(modes, count, request, &index);
    return index;
}

static void the_nearest_refresh_is_chosen_and_else_the_preferred_mode(void **state)
{
    struct mode modes[] = {mode_of(640, 480, 75000, false), mode_of(640, 480, 59940, false),
                           mode_of(800, 600, 60000, false), mode_of(800, 600, 59940, false)};
    size_t index;
    (void)state;
    modes[3].preferred = true;
    assert_int_equal(chosen_by("640x480", modes, 4), 0);
    assert_int_equal(chosen_by("640x480@60", modes, 4), 1);
    assert_int_equal(chosen_by("800x600@60", modes, 4), 2);
    assert_int_equal(chosen_by("800x600", modes, 4), 3);
    assert_int_equal(chosen_by("800x600@75", modes, 4), 4);
    assert_int_equal(chosen_by("800x600i", modes, 4), 4);
    assert_true(mode_choose(modes, 4, (struct mode_request){0}, &index));
    assert_int_equal(index, 3);
}

static void a_plain_name_takes_the_first_that_fits_even_if_it_is_interlaced(void **state)
{
    static const char *const names[] = {"720x480i@60", "720x480@60#2", "720x480@60#3",
                                        "720x480i@60#2", "720x480@59.94"};
    struct mode modes[] = {mode_of(720, 480, 60000, true), mode_of(720, 480, 60000, false),
                           mode_of(720, 480, 60000, false), mode_of(720, 480, 60000, true),
                           mode_of(720, 480, 59940, false)};
    (void)state;
    mode_number_all(modes, ARRAY_LENGTH(modes));
    for (size_t i = 0; i < ARRAY_LENGTH(modes); i++)
        assert_string_equal(mode_unique_name(&modes[i]).string, names[i]);
    assert_int_equal(chosen_by("720x480@60", modes, 5), 0);
    assert_int_equal(chosen_by("720x480@60#4", modes, 5), 5);
}

static void every_name_chooses_its_own_mode(void **state)
{
    static const uint32_t rates[] = {23976, 59940, 99996, 119880};
    struct mode modes[40];
    uint64_t seed = 1;
    (void)state;
    for (int round = 0; round < 200; round++) {
        for (size_t i = 0; i < ARRAY_LENGTH(modes); i++) {
            modes[i] = mode_of((uint16_t)random_between(&seed, 640, 641), 480,
                               rates[random_between(&seed, 0, 3)], random_between(&seed, 0, 1));
            /* In steps that are finer than the names'. */
            modes[i].refresh_numerator =
                (uint32_t)(mode_hertz(&modes[i]) * 10000) + (uint32_t)random_between(&seed, 0, 80);
            modes[i].refresh_denominator = 10000;
        }
        mode_number_all(modes, ARRAY_LENGTH(modes));
        for (size_t i = 0; i < ARRAY_LENGTH(modes); i++)
            assert_int_equal(
                chosen_by(mode_unique_name(&modes[i]).string, modes, ARRAY_LENGTH(modes)), i);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_refresh_is_chosen_and_else_the_preferred_mode),
        cmocka_unit_test(a_plain_name_takes_the_first_that_fits_even_if_it_is_interlaced),
        cmocka_unit_test(every_name_chooses_its_own_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
