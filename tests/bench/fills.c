#include "fills.h"

#include <string.h>
#include <unistd.h>

#include "daemon.h"

enum {
    ROUNDS = 21,
    FILLS = 20,
};

static double time_memset(struct picture screen)
{
    double start = seconds_now();
    for (int fill = 0; fill < FILLS; fill++) {
        memset(screen.pixels, fill, picture_bytes(screen));
        /* Otherwise the compiler keeps only the last. */
        __asm__ volatile("" : : "r"(screen.pixels) : "memory");
    }
    return seconds_now() - start;
}

static double time_command(int connection, const char *command)
{
    char text[FILLS * 64];
    char *end = text;
    for (int fill = 0; fill < FILLS; fill++)
        end += sprintf(end, "%s #12%02x56\n", command, fill);
    sprintf(end, "sync\n");
    double start = seconds_now();
    daemon_ask(connection, text);
    return seconds_now() - start;
}

static void measure_size(const struct options *options, size_t who, int32_t width, int32_t height)
{
    struct picture screen = picture_create(width, height);
    struct daemon daemon = daemon_start(options->daemons[who], width, height, NULL);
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
    printf("| %4dp  | %6zu | %6.0f | %4.0f%% | %8.0f%% |\n", height, who + 1, limit,
           100 * percentile(rates[1], ROUNDS, 0.5) / limit,
           100 * percentile(rates[2], ROUNDS, 0.5) / limit);
    close(connection);
    daemon_stop(&daemon);
    picture_destroy(screen);
}

bool fills_measure(const struct options *options)
{
    if (!options_choose(options, "fills", ""))
        return false;
    puts("\nFills: memset in Mpixel/s, and the daemon's share of that\n"
         "| Screen | daemon | memset | clear | fill rect |");
    for (int32_t scale = 1; scale <= 2; scale++) {
        for (size_t who = 0; who < options->daemon_count; who++)
            measure_size(options, who, 1920 * scale, 1080 * scale);
    }
    return true;
}
