/* kmsdraw bench: times each line algorithm in the running daemon, on its display memory. */
#pragma once

#include "client/screen.h"
#include "raster/pen.h"

struct timing {
    uint64_t pixels;      /* that the algorithm lights in one run */
    uint64_t nanoseconds; /* of its best run; at least 1 */
};

static inline double timing_rate(struct timing timing)
{
    return 1e9 * (double)timing.pixels / (double)timing.nanoseconds;
}

/* Returns the exit status. */
int bench_main(struct connection *connection);

/* Measures, prints the table and leaves the chart on the display. */
bool bench_run(const struct screen *screen);

void bench_print_table(const struct timing timings[ALGORITHM_COUNT]);
void bench_draw_chart(const struct screen *screen, const struct timing timings[ALGORITHM_COUNT]);
