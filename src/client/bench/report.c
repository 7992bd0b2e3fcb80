#include "report.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "raster/algorithms.h"

static double ratio_of(const struct timing *timings, enum algorithm algorithm)
{
    return timing_rate(timings[algorithm]) / timing_rate(timings[ALGORITHM_BRESENHAM]);
}

void report_print_table(const struct timing timings[ALGORITHM_COUNT])
{
    printf("%-10s %9s %9s %10s %6s\n", "algorithm", "pixels", "ms", "Mpixels/s", "ratio");
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++) {
        struct timing timing = timings[algorithm];
        printf("%-10s %9" PRIu64 " %9.3f %10.1f %6.2f\n", algorithm_names[algorithm], timing.pixels,
               (double)timing.nanoseconds / 1e6, timing_rate(timing) / 1e6,
               ratio_of(timings, algorithm));
    }
    fflush(stdout);
}

/* Names take the first fifth of the width, the longest bar a half, and its figures the rest. */
static void draw_row(const struct remote *remote, const struct timing *timings,
                     enum algorithm algorithm, double fastest, int32_t text_size)
{
    int32_t row_height = remote->height / (ALGORITHM_COUNT + 3);
    int32_t top = row_height * ((int32_t)algorithm + 2);
    int32_t bar_height = max32(1, row_height * 3 / 4);
    int32_t text_top = top + (bar_height - text_size) / 2;
    double rate = timing_rate(timings[algorithm]);
    int32_t left = remote->width / 5;
    int32_t right = left + (int32_t)lround(rate / fastest * remote->width / 2);
    char figures[64];
    snprintf(figures, sizeof figures, "%.0f (%.2fx)", rate / 1e6, ratio_of(timings, algorithm));

    connection_printf(remote->connection, "fill rect %d %d %d %d %s\n", left, top, right,
                      top + bar_height - 1,
                      algorithm == ALGORITHM_BRESENHAM ? "orange" : "steelblue");
    remote_text(remote, text_size, text_top, "white", algorithm_names[algorithm]);
    remote_text(remote, right + text_size, text_top, "white", figures);
}

void report_draw_chart(const struct remote *remote, const struct timing timings[ALGORITHM_COUNT])
{
    int32_t text_size = max32(1, min32(remote->width / 36, remote->height / 24));
    double fastest = 0;
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        fastest = fmax(fastest, timing_rate(timings[algorithm]));
    connection_printf(remote->connection, "reset\nframe\nclear\nantialias on\ntextsize %d\n",
                      text_size);
    remote_text(remote, text_size, text_size, "white",
                "Million pixels a second (ratio to bresenham)");
    for (enum algorithm algorithm = 0; algorithm < ALGORITHM_COUNT; algorithm++)
        draw_row(remote, timings, algorithm, fastest, text_size);
    connection_printf(remote->connection, "present\n");
}
