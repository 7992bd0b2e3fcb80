#include "waits.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "daemon.h"
#include "loads.h"

enum {
    MARK_MILLISECONDS = 50,
    /* A load that takes longer is cut off. */
    WATCH_MILLISECONDS = 700,
    TRIP_LIMIT = WATCH_MILLISECONDS,
};

/* Reads the costly client's replies, so that it is never held back. */
struct drain {
    const char *pipe;
    char first[64];
};

static void *drain_replies(void *data)
{
    struct drain *drain = data;
    char rest[1 << 16];
    int fd = open(drain->pipe, O_RDONLY | O_CLOEXEC);
    require(fd >= 0, "open a pipe");
    for (ssize_t count = read(fd, drain->first, sizeof drain->first - 1); count > 0;)
        count = read(fd, rest, sizeof rest);
    close(fd);
    return NULL;
}

/* A client that draws and one that reads pixels may wait for different things. */
struct trips {
    size_t count;
    double drawing[TRIP_LIMIT], reading[TRIP_LIMIT];
};

static double time_trip(int connection, const char *text)
{
    /* Long enough for an idle daemon to be asleep again. */
    usleep(1000);
    double start = seconds_now();
    return daemon_try(connection, text) ? 1000 * (seconds_now() - start) : INFINITY;
}

static void make_trips(int connection, pid_t socat, struct trips *trips)
{
    double end = seconds_now() + WATCH_MILLISECONDS / 1000.0;
    do {
        double drawing = time_trip(connection, "line 0 0 100% 100%\nsync\n");
        trips->drawing[trips->count] = drawing;
        trips->reading[trips->count++] =
            isinf(drawing) ? drawing : time_trip(connection, "get 600 400\n");
    } while (trips->count < TRIP_LIMIT && seconds_now() < end && process_is_running(socat));
}

/* Returns the longest wait. */
static double measure_load(const struct options *options, size_t who, const char *name,
                           FILE *script)
{
    struct daemon daemon = daemon_start(options->daemons[who], LOAD_WIDTH, LOAD_HEIGHT, NULL);
    struct drain drain = {.pipe = daemon.pipe};
    struct trips trips = {0};
    pthread_t drainer;
    int connection = daemon_connect(&daemon);
    daemon_ask(connection, "clear white\nclear\nsync\n");
    pid_t socat = daemon_start_socat(&daemon, script);
    require(pthread_create(&drainer, NULL, drain_replies, &drain) == 0, "start a thread");
    make_trips(connection, socat, &trips);
    const char *end = process_is_running(socat) ? "cut off" : "done";
    double mib = daemon_mib_beyond_pixels(&daemon, "VmHWM");
    process_stop(socat, SIGKILL);
    pthread_join(drainer, NULL);
    close(connection);
    daemon_stop(&daemon);

    double longest =
        fmax(percentile(trips.drawing, trips.count, 1), percentile(trips.reading, trips.count, 1));
    printf("| %-20s | %6zu | %8.3f | %8.3f | %8.1f%c | %5.1f | %-7s |\n", name, who + 1,
           percentile(trips.drawing, trips.count, 0.5), percentile(trips.reading, trips.count, 0.5),
           longest, longest > MARK_MILLISECONDS ? '!' : ' ', mib,
           strncmp(drain.first, "error", 5) == 0 ? "refused" : end);
    return longest;
}

static void measure_row(const struct options *options, const struct load *load, double *longest)
{
    FILE *script =
        options->folder ? options_create_script(options, load->name) : daemon_script_create();
    load_print(load, script);
    for (size_t who = 0; who < options->daemon_count && !options->folder; who++)
        longest[who] = fmax(longest[who], measure_load(options, who, load->name, script));
    require(fclose(script) == 0, "write a script");
}

bool waits_measure(const struct options *options)
{
    double longest[DAEMON_LIMIT] = {0};
    bool found = false;
    for (const struct load *load = loads; load < loads + load_count; load++) {
        if (!options_choose(options, "waits", load->name))
            continue;
        if (!found && !options->lists && !options->folder)
            printf("\nWaits at 4K: another client's round trips in ms, over the load's first %d "
                   "ms. It sends line\n"
                   "and sync, and then get. A ! is over %d ms, and inf over 10 s. MiB is the peak "
                   "beyond the pixels.\n"
                   "| Row                  | daemon | line 50%% |  get 50%% |   longest |   MiB | "
                   "load    |\n",
                   WATCH_MILLISECONDS, MARK_MILLISECONDS);
        found = true;
        if (options->lists)
            puts(load->name);
        else
            measure_row(options, load, longest);
    }
    for (size_t who = 0; who < options->daemon_count && longest[who] > 0; who++)
        printf("Daemon %zu: the longest wait is %.1f ms.\n", who + 1, longest[who]);
    return found;
}
