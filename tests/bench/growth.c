#include "growth.h"

#include <unistd.h>

#include "daemon.h"
#include "workload.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    ROUNDS = 5,
    /* The work is this part of every 1080p row, one after another. */
    PARTS = 10,
    CONNECTIONS = 100000,
    FAR_LINES = 20000,
    FARTHEST = 1000000,
};

static FILE *script_of_all_rows(int times)
{
    FILE *script = daemon_script_create();
    for (const struct row *row = rows; row < rows + row_count; row++) {
        if (row->traits & AT_4K)
            continue;
        struct workload workload = workload_create(row);
        workload.count /= PARTS;
        for (int i = 0; i < times; i++)
            workload_print(&workload, script);
        fputs("reset\n", script);
        workload_destroy(&workload);
    }
    fputs("sync\n", script);
    return script;
}

/* The same pixels, from endpoints at the limit and from endpoints on the screen. */
static double cost_of_far_endpoints(const struct daemon *daemon)
{
    double medians[2];
    for (int far = 0; far < 2; far++) {
        FILE *script = daemon_script_create();
        double seconds[ROUNDS];
        for (int32_t i = 0; i < FAR_LINES; i++) {
            int32_t x = i % (WIDTH - HEIGHT);
            int32_t low = far ? -FARTHEST : 0;
            int32_t high = far ? FARTHEST - x : HEIGHT - 1;
            fprintf(script, "line %d %d %d %d\n", x + low, low, x + high, high);
        }
        fputs("sync\n", script);
        for (size_t round = 0; round < ROUNDS; round++)
            seconds[round] = daemon_time(daemon, script);
        medians[far] = percentile(seconds, ROUNDS, 0.5);
        fclose(script);
    }
    return medians[1] / medians[0];
}

static double connect_many_times(const struct daemon *daemon)
{
    double start = seconds_now();
    for (int i = 0; i < CONNECTIONS; i++) {
        int connection = daemon_connect(daemon);
        daemon_ask(connection, "point 1 1\nsync\n");
        close(connection);
    }
    return seconds_now() - start;
}

static void print_footprint(const struct daemon *daemon, const char *after, double seconds)
{
    /* Lets the daemon close the last connection. */
    usleep(100000);
    printf("| %-20s | %7.2f | %8.2f | %5.2f | %11zu |\n", after, seconds,
           daemon_mib_beyond_pixels(daemon, "VmRSS"), daemon_mib_beyond_pixels(daemon, "VmHWM"),
           process_count_descriptors(daemon->process));
}

static void measure_daemon(const char *program, FILE *once, FILE *tenfold)
{
    struct daemon daemon = daemon_start(program, WIDTH, HEIGHT, NULL);
    printf("\nGrowth of %s: MiB beyond the pixels, which should stay flat and under 16\n"
           "| After                | seconds | resident |  peak | descriptors |\n",
           program);
    print_footprint(&daemon, "a tenth of every row", daemon_time(&daemon, once));
    print_footprint(&daemon, "ten times as much", daemon_time(&daemon, tenfold));
    print_footprint(&daemon, "100,000 connections", connect_many_times(&daemon));
    printf("A line from -1000000 to 1000000 takes %.2f times as long as its visible part.\n",
           cost_of_far_endpoints(&daemon));
    usleep(100000);
    long switches = process_sum(daemon.process, "task/*/status", "ctxt_switches");
    sleep(2);
    printf("An idle daemon woke %ld times in 2 seconds.\n",
           process_sum(daemon.process, "task/*/status", "ctxt_switches") - switches);
    daemon_stop(&daemon);
}

bool growth_measure(const struct options *options)
{
    if (!options_choose(options, "growth", ""))
        return false;
    FILE *once = script_of_all_rows(1);
    FILE *tenfold = script_of_all_rows(10);
    for (size_t who = 0; who < options->daemon_count; who++)
        measure_daemon(options->daemons[who], once, tenfold);
    fclose(once);
    fclose(tenfold);
    return true;
}
