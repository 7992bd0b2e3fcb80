/*
 * The star goes as `line` commands, since `pattern star` would also time its background. The
 * daemon's draw_ns leaves out the socket and the parser.
 */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/log.h"
#include "base/loop.h"
#include "raster/algorithms.h"
#include "raster/pattern.h"
#include "report.h"

enum {
    STARS_IN_A_RUN = 5,
    /* The times count as stable after this many rounds in which no best time falls by 1%. */
    CALM_ROUNDS = 10,
    SECONDS_LIMIT = 20,
};

static struct line ray(const struct remote *remote, int32_t index)
{
    struct box area = {0, 0, remote->width - 1, remote->height - 1};
    return pattern_star_ray(area, STAR_DEFAULT_RAYS, index % STAR_DEFAULT_RAYS);
}

static uint64_t pixels_in_a_run(const struct remote *remote, enum algorithm algorithm)
{
    uint64_t count = 0;
    for (int32_t i = 0; i < STAR_DEFAULT_RAYS; i++)
        count += (uint64_t)algorithm_pixel_count(algorithm, ray(remote, i));
    return count * STARS_IN_A_RUN;
}

static bool read_drawing_time(const struct remote *remote, uint64_t *nanoseconds)
{
    static const char key[] = "draw_ns=";
    const char *stats = remote_ask(remote, "stats");
    const char *found = stats ? strstr(stats, key) : NULL;
    if (found)
        *nanoseconds = strtoull(found + strlen(key), NULL, 10);
    else if (stats)
        log_line("the daemon's stats have no draw_ns; use a kmsdrawd of this version");
    return found;
}

static bool time_run(const struct remote *remote, enum algorithm algorithm, uint64_t *nanoseconds)
{
    uint64_t before = 0;
    uint64_t after = 0;
    if (!read_drawing_time(remote, &before))
        return false;
    connection_printf(remote->connection, "algorithm %s\n", algorithm_names[algorithm]);
    for (int32_t i = 0; i < STARS_IN_A_RUN * STAR_DEFAULT_RAYS; i++) {
        struct line line = ray(remote, i);
        connection_printf(remote->connection, "line %d %d %d %d\n", line.x0, line.y0, line.x1,
                          line.y1);
    }
    if (!read_drawing_time(remote, &after))
        return false;
    *nanoseconds = after > before ? after - before : 1;
    return true;
}

/* The algorithms take turns, so that a change of clock speed or load falls on all alike. */
static bool run_round(const struct remote *remote, struct timing *timings, int *calm_rounds)
{
    ++*calm_rounds;
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++) {
        uint64_t *best = &timings[algorithm].nanoseconds;
        uint64_t taken;
        if (!time_run(remote, algorithm, &taken))
            return false;
        if (taken < *best - *best / 100)
            *calm_rounds = 0;
        *best = taken < *best ? taken : *best;
    }
    return true;
}

static bool measure(const struct remote *remote, struct timing *timings)
{
    uint64_t deadline = loop_now() + SECONDS_LIMIT * UINT64_C(1000000000);
    bool shows_progress = isatty(STDERR_FILENO);
    int calm_rounds = 0;
    for (int round = 1; calm_rounds < CALM_ROUNDS && loop_now() < deadline; round++) {
        if (shows_progress)
            fprintf(stderr, "round %d, stable for %d of %d\033[K\r", round, calm_rounds,
                    CALM_ROUNDS);
        if (!run_round(remote, timings, &calm_rounds))
            return false;
    }
    if (shows_progress)
        fputs("\033[K", stderr);
    if (calm_rounds < CALM_ROUNDS)
        log_line("the times had not settled after %d seconds; other work may be disturbing them",
                 SECONDS_LIMIT);
    return true;
}

bool bench_run(const struct remote *remote)
{
    struct timing timings[ALGORITHM_COUNT];
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        timings[algorithm] = (struct timing){pixels_in_a_run(remote, algorithm), UINT64_MAX};
    connection_printf(remote->connection, "reset\nclear\n");
    if (!measure(remote, timings))
        return false;
    report_print_table(timings);
    report_draw_chart(remote, timings);
    return remote_ask(remote, "sync");
}

int bench_main(struct connection *connection)
{
    struct remote remote;
    return remote_exit_status(&remote, remote_open(&remote, connection) && bench_run(&remote));
}
