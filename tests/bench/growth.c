/* How time, memory and descriptors grow with the work, and what an idle daemon does. */
#include "bench.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    ROUNDS = 5,
    CONNECTIONS = 100000,
};

static glob_t find_in_proc(const struct daemon *daemon, const char *pattern)
{
    char path[64];
    glob_t found;
    snprintf(path, sizeof path, "/proc/%d/%s", daemon->process, pattern);
    require(glob(path, 0, NULL, &found) == 0, "read /proc");
    return found;
}

/* Adds up the numbers on the matching lines of the matching files. */
static long sum_in_proc(const struct daemon *daemon, const char *pattern, const char *key)
{
    glob_t files = find_in_proc(daemon, pattern);
    long sum = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "r");
        require(file != NULL, "read /proc");
        for (char line[256]; fgets(line, sizeof line, file);)
            sum += strstr(line, key) ? strtol(strchr(line, ':') + 1, NULL, 10) : 0;
        fclose(file);
    }
    globfree(&files);
    return sum;
}

static void print_footprint(const struct daemon *daemon, const char *after)
{
    glob_t descriptors = find_in_proc(daemon, "fd/*");
    printf("| %-22s | %8ld | %11zu |\n", after,
           sum_in_proc(daemon, "status", "VmRSS") - WIDTH * HEIGHT * 4 / 1024,
           descriptors.gl_pathc);
    globfree(&descriptors);
}

static double median_seconds(int connection, const struct workload *workload, int repeats)
{
    size_t size;
    char *text = workload_text(workload, &size);
    double seconds[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        double start = seconds_now();
        for (int i = 1; i < repeats; i++)
            require(write(connection, text, size - strlen("sync\n")) > 0, "write to kmsdrawd");
        daemon_ask(connection, text, size);
        seconds[round] = seconds_now() - start;
    }
    free(text);
    return percentile(seconds, ROUNDS, 0.5);
}

/* The same pixels, from endpoints at the limit and from endpoints on the screen. */
static double cost_of_far_endpoints(int connection)
{
    struct workload workload = workload_create(WIDTH, HEIGHT, 0, 20000);
    double seconds[2];
    for (int far = 0; far < 2; far++) {
        for (size_t i = 0; i < workload.count; i++) {
            int32_t x = (int32_t)(i % (WIDTH - HEIGHT));
            int32_t low = far ? -COORDINATE_LIMIT : 0;
            int32_t high = far ? COORDINATE_LIMIT - x : HEIGHT - 1;
            workload.lines[i].line = (struct line){x + low, low, x + high, high};
        }
        seconds[far] = median_seconds(connection, &workload, 1);
    }
    free(workload.lines);
    return seconds[1] / seconds[0];
}

static void connect_many_times(const struct daemon *daemon)
{
    static const char visit[] = "point 1 1\nsync\n";
    for (int i = 0; i < CONNECTIONS; i++) {
        int connection = daemon_connect(daemon);
        daemon_ask(connection, visit, strlen(visit));
        close(connection);
    }
    usleep(100000);
}

void measure_growth(void)
{
    struct daemon daemon = daemon_start(WIDTH, HEIGHT);
    struct workload workload = workload_create(WIDTH, HEIGHT, 100, 1000000);
    int connection = daemon_connect(&daemon);
    puts("\nFootprint: resident KiB beyond the pixels\n| After                  | resident | "
         "descriptors |");
    double once = median_seconds(connection, &workload, 1);
    print_footprint(&daemon, "5 million lines");
    double tenfold = median_seconds(connection, &workload, 10);
    print_footprint(&daemon, "50 million more");
    connect_many_times(&daemon);
    print_footprint(&daemon, "100,000 connections");

    printf("\nTen times the lines take %.1f times as long.\n", tenfold / once);
    printf("A line from -1000000 to 1000000 takes %.2f times as long as its visible part.\n",
           cost_of_far_endpoints(connection));
    usleep(100000);
    long switches = sum_in_proc(&daemon, "task/*/status", "ctxt_switches");
    sleep(2);
    printf("An idle daemon woke %ld times in 2 seconds.\n",
           sum_in_proc(&daemon, "task/*/status", "ctxt_switches") - switches);
    close(connection);
    daemon_stop(&daemon);
    free(workload.lines);
}
