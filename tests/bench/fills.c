/* clear and fill rect through the daemon's socket, against memset on memory of the same kind. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ROUNDS = 21,
    FILLS = 20,
};

static double time_memset(const struct surface *screen)
{
    double start = seconds_now();
    for (int fill = 0; fill < FILLS; fill++) {
        memset(screen->origin, fill, (size_t)(screen->step_y * screen->height));
        /* Otherwise the compiler keeps only the last. */
        __asm__ volatile("" : : "r"(screen->origin) : "memory");
    }
    return seconds_now() - start;
}

static double time_command(int connection, const char *command)
{
    char text[FILLS * 64];
    char *end = text;
    for (int fill = 0; fill < FILLS; fill++)
        end += sprintf(end, "%s #12%02x56\n", command, fill);
    end += sprintf(end, "sync\n");
    double start = seconds_now();
    daemon_ask(connection, text, (size_t)(end - text));
    return seconds_now() - start;
}

static void measure_size(int32_t width, int32_t height)
{
    struct surface *screen = screen_create(width, height);
    struct daemon daemon = daemon_start(width, height);
    int connection = daemon_connect(&daemon);
    const int32_t margin = 7;
    double whole = (double)width * height * FILLS / 1e6;
    double inset = (double)(width - 2 * margin) * (height - 2 * margin) * FILLS / 1e6;
    char rectangle[48];
    snprintf(rectangle, sizeof rectangle, "fill rect %d %d %d %d", margin, margin,
             width - margin - 1, height - margin - 1);

    double rates[3][ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        rates[0][round] = whole / time_memset(screen);
        rates[1][round] = whole / time_command(connection, "clear");
        rates[2][round] = inset / time_command(connection, rectangle);
    }
    double limit = percentile(rates[0], ROUNDS, 0.5);
    printf("| %4dp  | %6.0f | %4.0f%% | %8.0f%% |\n", height, limit,
           100 * percentile(rates[1], ROUNDS, 0.5) / limit,
           100 * percentile(rates[2], ROUNDS, 0.5) / limit);
    close(connection);
    daemon_stop(&daemon);
    screen_destroy(screen);
}

void measure_fills(void)
{
    puts("\nFills: memset in Mpixel/s, and the daemon's share of that\n| Screen | memset | clear | "
         "fill rect |");
    measure_size(1920, 1080);
    measure_size(3840, 2160);
}
