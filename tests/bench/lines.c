/* The eight workloads, with every contender taking its turn in each round. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "raster/line_engine.h"

static void *plain_prepare(const struct workload *workload)
{
    return screen_create(workload->width, workload->height);
}

static void plain_draw(void *screen, const struct workload *workload)
{
    line_draw_all(screen, surface_bounds(screen), workload->lines, workload->count);
}

struct tuned {
    struct surface *screen;
    struct line_engine *engine;
};

static void *tuned_prepare_for(const struct workload *workload, enum line_path path)
{
    struct tuned *tuned = allocate(sizeof *tuned);
    *tuned =
        (struct tuned){screen_create(workload->width, workload->height), line_engine_create(path)};
    require(tuned->engine != NULL, "allocate");
    return tuned;
}

static void *tuned_prepare(const struct workload *workload)
{
    return tuned_prepare_for(workload, PATH_AUTOMATIC);
}

static void *one_core_prepare(const struct workload *workload)
{
    return tuned_prepare_for(workload, PATH_BANDS);
}

static void tuned_draw(void *state, const struct workload *workload)
{
    const struct tuned *tuned = state;
    line_engine_draw(tuned->engine, tuned->screen, surface_bounds(tuned->screen), workload->lines,
                     workload->count);
    line_engine_finish(tuned->engine);
}

static void tuned_finish(void *state)
{
    struct tuned *tuned = state;
    line_engine_destroy(tuned->engine);
    screen_destroy(tuned->screen);
    free(tuned);
}

static const struct contender plain_contender = {"plain", plain_prepare, plain_draw,
                                                 screen_destroy};
static const struct contender tuned_contender = {"tuned", tuned_prepare, tuned_draw, tuned_finish};
static const struct contender one_core_contender = {"one core", one_core_prepare, tuned_draw,
                                                    tuned_finish};

enum {
    DAEMON,
    XVFB,
    TUNED,
    ONE_CORE,
    PLAIN,
    SDL,
    OPENCV,
    GD,
    CAIRO,
    CONTENDERS
};

enum {
    ROUNDS = 11,
    /* cairo is a hundred times slower than the rest, so it gets the first of the lines only. */
    CAIRO_SHARE = 50,
};

static const struct contender *const contenders[CONTENDERS] = {
    [DAEMON] = &daemon_contender,     [XVFB] = &xvfb_contender,   [TUNED] = &tuned_contender,
    [ONE_CORE] = &one_core_contender, [PLAIN] = &plain_contender, [SDL] = &sdl_contender,
    [OPENCV] = &opencv_contender,     [GD] = &gd_contender,       [CAIRO] = &cairo_contender,
};

/* Gives each contender's median in megapixels a second. The first round only warms up. */
static void race(const struct workload *whole, double medians[CONTENDERS])
{
    struct workload part =
        workload_create(whole->width, whole->height, whole->length, whole->count / CAIRO_SHARE);
    void *states[CONTENDERS];
    double rates[CONTENDERS][1 + ROUNDS];
    for (size_t who = 0; who < CONTENDERS; who++)
        states[who] = contenders[who]->prepare(whole);
    for (size_t round = 0; round <= ROUNDS; round++) {
        for (size_t who = 0; who < CONTENDERS; who++) {
            const struct workload *workload = who == CAIRO ? &part : whole;
            double start = seconds_now();
            contenders[who]->draw(states[who], workload);
            rates[who][round] = (double)workload->pixels / (seconds_now() - start) / 1e6;
        }
    }
    for (size_t who = 0; who < CONTENDERS; who++) {
        contenders[who]->finish(states[who]);
        medians[who] = percentile(rates[who] + 1, ROUNDS, 0.5);
    }
    free(part.lines);
}

static void print_row(const struct workload *workload, const double rates[CONTENDERS])
{
    double best_library = fmax(fmax(rates[SDL], rates[OPENCV]), fmax(rates[GD], rates[CAIRO]));
    printf(workload->length > 0 ? "| %4dp, %6d |" : "| %4dp, random |", workload->height,
           workload->length);
    for (size_t who = 0; who < CONTENDERS; who++)
        printf(" %8.0f |", rates[who]);
    printf(" %11.2f | %13.2f | %11.2f |\n", rates[DAEMON] / rates[XVFB],
           rates[TUNED] / best_library, rates[TUNED] / rates[PLAIN]);
}

void measure_lines(void)
{
    static const struct {
        int32_t length;
        size_t count;
    } kinds[] = {{10, 2000000}, {100, 600000}, {500, 160000}, {0, 80000}};
    printf("\nLines: Mpixel/s, the median of %d interleaved rounds\n| Lines         |", ROUNDS);
    for (size_t who = 0; who < CONTENDERS; who++)
        printf(" %8s |", contenders[who]->name);
    puts(" daemon/Xvfb | tuned/library | tuned/plain |");
    for (int32_t scale = 1; scale <= 2; scale++) {
        for (size_t kind = 0; kind < ARRAY_LENGTH(kinds); kind++) {
            struct workload workload =
                workload_create(1920 * scale, 1080 * scale, kinds[kind].length, kinds[kind].count);
            double rates[CONTENDERS];
            race(&workload, rates);
            print_row(&workload, rates);
            free(workload.lines);
        }
    }
}
