#include "lines.h"

#include <math.h>

#include "libraries.h"
#include "rasteriser.h"

enum {
    TUNED,
    ONE_CORE,
    PLAIN,
    SDL,
    OPENCV,
    GD,
    CAIRO,
    ENTRANTS
};

/* The slower ones get only the first of the lines: one part in `parts`. */
static const struct {
    const struct peer *peer;
    size_t parts;
} entrants[ENTRANTS] = {
    [TUNED] = {&tuned_peer, 1},  [ONE_CORE] = {&one_core_peer, 1}, [PLAIN] = {&plain_peer, 1},
    [SDL] = {&sdl_peer, 4},      [OPENCV] = {&opencv_peer, 4},     [GD] = {&gd_peer, 4},
    [CAIRO] = {&cairo_peer, 50},
};

static double megapixels_in(const struct workload *workload)
{
    double pixels = 0;
    for (const struct vertex *ends = workload->vertices;
         ends < workload->vertices + 2 * workload->count; ends += 2)
        pixels += 1 + fmaxf(fabsf(ends[1].x - ends[0].x), fabsf(ends[1].y - ends[0].y));
    return pixels / 1e6;
}

static double rate_of(size_t who, void *state, struct workload workload)
{
    workload.count /= entrants[who].parts;
    double start = seconds_now();
    entrants[who].peer->draw(state, &workload);
    double seconds = seconds_now() - start;
    return megapixels_in(&workload) / seconds;
}

static void measure_row(const struct options *options, const struct row *row)
{
    struct workload workload = workload_create(row);
    void *states[ENTRANTS];
    double rates[ENTRANTS][ROUND_LIMIT];
    double medians[ENTRANTS];
    for (size_t who = 0; who < ENTRANTS; who++) {
        states[who] = entrants[who].peer->prepare(&workload);
        rate_of(who, states[who], workload); /* to warm up */
    }
    size_t rounds = 0;
    for (double start = seconds_now(); options_want_round(options, rounds, start); rounds++) {
        for (size_t who = 0; who < ENTRANTS; who++)
            rates[who][rounds] = rate_of(who, states[who], workload);
    }
    printf("| %-14s |", row->name);
    for (size_t who = 0; who < ENTRANTS; who++) {
        entrants[who].peer->finish(states[who]);
        medians[who] = percentile(rates[who], rounds, 0.5);
        printf(" %8.0f |", medians[who]);
    }
    double best_library =
        fmax(fmax(medians[SDL], medians[OPENCV]), fmax(medians[GD], medians[CAIRO]));
    printf(" %13.2f | %11.2f |\n", medians[TUNED] / best_library, medians[TUNED] / medians[PLAIN]);
    workload_destroy(&workload);
}

bool lines_measure(const struct options *options)
{
    if (!options_choose(options, "libraries", ""))
        return false;
    printf("\nLibraries: Mpixel/s, medians of interleaved rounds\n| Row            |");
    for (size_t who = 0; who < ENTRANTS; who++)
        printf(" %8s |", entrants[who].peer->name);
    puts(" tuned/library | tuned/plain |");
    for (const struct row *row = rows; row < rows + row_count; row++) {
        if (row->kind == KIND_LINE && row->pen_width == 1 && (row->traits | AT_4K) == AT_4K)
            measure_row(options, row);
    }
    return true;
}
