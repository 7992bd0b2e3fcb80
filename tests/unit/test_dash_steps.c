/* The estimates of which steps are lit, against the definition applied to each step. */
#include "support.h"

#include <math.h>

#include "raster/dash_steps.h"
#include "raster/simd_level.h"

struct trial {
    struct dash dash;
    int64_t phase;
    struct point from, to;
    int32_t skipped, count;
};

static bool is_lit(const struct trial *trial, int32_t step)
{
    double dx = trial->to.x - trial->from.x;
    double dy = trial->to.y - trial->from.y;
    int64_t length = (int64_t)(sqrt(dx * dx + dy * dy) * 256 + 0.5);
    fixed start = fabs(dy) > fabs(dx) ? trial->from.y : trial->from.x;
    double run = fabs(dy) > fabs(dx) ? dy : dx;
    double lead = (fixed_round(start) * FIXED_ONE - start) * (run < 0 ? -1 : 1);
    double share = (lead + (trial->skipped + step) * 256.0) / fmax(fabs(run), 1);
    int64_t at = trial->phase + (int64_t)(fmin(fmax(share, 0), 1) * (double)length + 0.5);
    int64_t period = 0;
    for (size_t i = 0; i < trial->dash.count; i++)
        period += trial->dash.lengths[i] * INT64_C(256);
    at -= floor_div(at, period > 0 ? period : 1) * period;
    size_t index = 0;
    while ((at -= trial->dash.lengths[index] * INT64_C(256)) >= 0)
        index++;
    return index % 2 == 0;
}

/* Whole lengths and ends put many steps on the very end of a dash. */
static fixed random_length(uint64_t *seed, int32_t most, bool is_whole)
{
    return random_between(seed, 0, most * FIXED_ONE) & (is_whole ? -FIXED_ONE : -1);
}

static struct trial random_trial(uint64_t *seed)
{
    static const int32_t reaches[] = {1, 8, 200, COORDINATE_LIMIT};
    const bool is_whole = random_between(seed, 0, 1);
    const int32_t longest = reaches[random_between(seed, 0, 3)];
    const int32_t reach = reaches[random_between(seed, 0, 3)];
    struct trial trial = {.dash.count = random_between(seed, 0, 3) ? 2 : DASH_LIMIT};
    for (size_t i = 0; i < trial.dash.count; i += 2) {
        trial.dash.lengths[i] = random_length(seed, longest, is_whole);
        trial.dash.lengths[i + 1] =
            max32(random_length(seed, longest, is_whole), FIXED_ONE - trial.dash.lengths[i]);
    }
    trial.phase = random_between(seed, 0, 1) ? 0 : (int64_t)random_next(seed) / 16;
    fixed *places[] = {&trial.from.x, &trial.from.y, &trial.to.x, &trial.to.y};
    for (size_t i = 0; i < ARRAY_LENGTH(places); i++)
        *places[i] = 2 * (random_length(seed, 2 * reach, is_whole) - reach * FIXED_ONE);
    trial.to.y = random_between(seed, 0, 3) ? trial.to.y : trial.from.y;
    bool is_steep = abs(trial.to.y - trial.from.y) > abs(trial.to.x - trial.from.x);
    int32_t last = is_steep ? abs(fixed_round(trial.to.y) - fixed_round(trial.from.y))
                            : abs(fixed_round(trial.to.x) - fixed_round(trial.from.x));
    trial.skipped = random_between(seed, 0, 1) * random_between(seed, 0, last);
    trial.count = min32(last + 1 - trial.skipped, 300);
    return trial;
}

static void every_step_follows_the_definition(void **state)
{
    uint64_t seed = 8;
    (void)state;
    for (int round = 0; round < 40000; round++) {
        const struct trial trial = random_trial(&seed);
        struct dash_steps steps;
        if (!simd_force((enum simd_level)(round % SIMD_LEVEL_COUNT)))
            continue;
        dash_steps_begin(&steps, &trial.dash, trial.phase, trial.from, trial.to, trial.skipped);
        for (int32_t done = 0; done < trial.count; done += 64) {
            int32_t count = min32(trial.count - done, 64);
            uint64_t expected = 0;
            for (int32_t i = 0; i < count; i++)
                expected |= (uint64_t)is_lit(&trial, done + i) << i;
            assert_int_equal(dash_steps_next(&steps, count), expected);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_step_follows_the_definition)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
