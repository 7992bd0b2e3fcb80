#include "../support.h"

#include "../../../src/render/pacing.h"

enum {
    SECONDS_IN_A_DAY = 86400,
};

static const struct rate sixty = {60, 1};

static void twenty_four_on_thirty_repeats_every_fourth_frame(void **state)
{
    static const uint64_t expected[] = {1, 2, 3, 4, 4, 5, 6, 7, 8, 8};
    struct pulldown pulldown;
    size_t refresh = 0;
    (void)state;
    assert_true(pulldown_start(&pulldown, (struct rate){24, 1}, (struct rate){30, 1}));
    for (uint64_t frame = 1; frame <= 8; frame++) {
        for (uint64_t hold = pulldown_next_hold(&pulldown); hold > 0; hold--)
            assert_int_equal(frame, expected[refresh++]);
    }
    assert_int_equal(refresh, ARRAY_LENGTH(expected));
}

static uint64_t frame_shown_at(uint64_t refresh, struct rate source, struct rate display)
{
    uint64_t divisor = (uint64_t)source.denominator * display.numerator;
    uint64_t frame = (refresh * source.numerator * display.denominator + divisor - 1) / divisor;
    return frame < refresh ? frame : refresh;
}

static void simulate_a_day(struct rate source, struct rate display)
{
    struct pacer pacer = {.source = source};
    uint64_t refreshes = (uint64_t)SECONDS_IN_A_DAY * display.numerator / display.denominator;
    for (uint64_t frame = 1, now = 1; now <= refreshes; frame++) {
        now = pacer_due(&pacer, display, now);
        bool late = pacer_advance(&pacer, now);
        /* Any error would stay, so a sample that is prime to every cycle finds it. */
        if (frame < 3000 || frame % 997 == 0) {
            assert_false(late);
            assert_int_equal(frame_shown_at(now, source, display), frame);
            assert_int_equal(frame_shown_at(now - 1, source, display), frame - 1);
        }
    }
}

static void no_pair_of_rates_drifts_in_a_day(void **state)
{
    static const struct rate sources[] = {{10, 1},       {24, 1},       {25, 1},
                                          {30, 1},       {50, 1},       {60, 1},
                                          {24000, 1001}, {30000, 1001}, {60000, 1001}};
    static const struct rate displays[] = {{60, 1}, {66, 1}, {72, 1}, {75, 1}, {60000, 1001}};
    (void)state;
    for (size_t source = 0; source < ARRAY_LENGTH(sources); source++) {
        for (size_t display = 0; display < ARRAY_LENGTH(displays); display++)
            simulate_a_day(sources[source], displays[display]);
    }
}

static void a_source_may_be_one_percent_faster_than_the_display(void **state)
{
    struct pulldown pulldown;
    (void)state;
    assert_true(pulldown_start(&pulldown, (struct rate){606, 10}, sixty));
    assert_int_equal(pulldown_next_hold(&pulldown), 1);
    assert_false(pulldown_start(&pulldown, (struct rate){6061, 100}, sixty));
}

static void a_late_frame_keeps_the_timetable_unless_it_missed_its_turn(void **state)
{
    struct pacer pacer = {.source = {20, 1}};
    (void)state;
    assert_false(pacer_advance(&pacer, pacer_due(&pacer, sixty, 100)));
    assert_true(pacer_advance(&pacer, pacer_due(&pacer, sixty, 105)));
    assert_int_equal(pacer_due(&pacer, sixty, 105), 106);
    assert_true(pacer_advance(&pacer, pacer_due(&pacer, sixty, 200)));
    assert_int_equal(pacer_due(&pacer, sixty, 200), 203);
    /* A new mode counts from the start again. */
    assert_int_equal(pacer_due(&pacer, sixty, 3), 3);
}

static void the_clock_is_exact_after_a_year(void **state)
{
    /* 1080p at 59.94 Hz: 60000 refreshes take exactly 1001 seconds. */
    struct refresh_clock clock = {{148500000, 2477475}, 7, 5000};
    const uint64_t cycles = 31500;
    uint64_t refresh = clock.count + cycles * 60000;
    uint64_t time = clock.time + cycles * 1001 * UINT64_C(1000000000);
    (void)state;
    assert_true(refresh_start(clock, refresh) - time < 2000);
    assert_int_equal(refresh_at(clock, refresh_start(clock, refresh)), refresh);
    assert_int_equal(refresh_at(clock, time - 1000), refresh - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twenty_four_on_thirty_repeats_every_fourth_frame),
        cmocka_unit_test(no_pair_of_rates_drifts_in_a_day),
        cmocka_unit_test(a_source_may_be_one_percent_faster_than_the_display),
        cmocka_unit_test(a_late_frame_keeps_the_timetable_unless_it_missed_its_turn),
        cmocka_unit_test(the_clock_is_exact_after_a_year),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
