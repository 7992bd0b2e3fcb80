/* The benchmark's results, as a table and as a bar chart. */
#pragma once

#include "../remote.h"
#include "raster/pen.h"

struct timing {
    uint64_t pixels;      /* that the algorithm lights in one run */
    uint64_t nanoseconds; /* of its best run; at least 1 */
};

static inline double timing_rate(struct timing timing)
{
    return 1e9 * (double)timing.pixels / (double)timing.nanoseconds;
}

void report_print_table(const struct timing timings[ALGORITHM_COUNT]);
void report_draw_chart(const struct remote *remote, const struct timing timings[ALGORITHM_COUNT]);
