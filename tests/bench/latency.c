/* The round trip of one line and sync, alone and beside a client that floods the daemon. */
#include "bench.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    IDLE_TRIPS = 2000,
    FLOODED_TRIPS = 500,
};

struct flood {
    int connection;
    char *text;
    size_t size;
};

static void *send_until_shut(void *data)
{
    const struct flood *flood = data;
    size_t without_sync = flood->size - strlen("sync\n");
    while (write(flood->connection, flood->text, without_sync) > 0)
        continue;
    return NULL;
}

static void print_trips(const struct daemon *daemon, const char *name, size_t count)
{
    static const char trip[] = "line 100 100 600 400\nsync\n";
    double microseconds[IDLE_TRIPS];
    int connection = daemon_connect(daemon);
    for (size_t i = 0; i < count; i++) {
        /* Long enough for an idle daemon to be asleep again. */
        usleep(1000);
        double start = seconds_now();
        daemon_ask(connection, trip, strlen(trip));
        microseconds[i] = (seconds_now() - start) * 1e6;
    }
    printf("| %-21s | %6.0f | %6.0f |\n", name, percentile(microseconds, count, 0.5),
           percentile(microseconds, count, 0.99));
    close(connection);
}

static void print_flooded_trips(const struct daemon *daemon, const char *name, int32_t length)
{
    struct workload workload = workload_create(3840, 2160, length, 100000);
    struct flood flood = {.connection = daemon_connect(daemon)};
    pthread_t flooder;
    flood.text = workload_text(&workload, &flood.size);
    require(pthread_create(&flooder, NULL, send_until_shut, &flood) == 0, "start a thread");
    print_trips(daemon, name, FLOODED_TRIPS);
    shutdown(flood.connection, SHUT_RDWR);
    pthread_join(flooder, NULL);
    close(flood.connection);
    free(flood.text);
    free(workload.lines);
}

void measure_latency(void)
{
    struct daemon daemon = daemon_start(3840, 2160);
    puts("\nOne line and sync at 3840x2160: microseconds there and back\n| Other client          | "
         "median |   99th |");
    print_trips(&daemon, "none", IDLE_TRIPS);
    print_flooded_trips(&daemon, "floods 10-pixel lines", 10);
    print_flooded_trips(&daemon, "floods random lines", 0);
    daemon_stop(&daemon);
}
