#include "reads.h"

#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon.h"
#include "workload.h"

/* Each access to the card takes two signals, so the screen and the rows are shrunk. */
enum {
    WIDTH = 160,
    HEIGHT = 90,
    CORNERS = 1000,
};

/* One shape goes straight to the card, and many are streamed. */
static void print_row(const struct row *row, FILE *script)
{
    struct workload workload = workload_create(row);
    size_t many = 1 + CORNERS / workload.corners;
    float scale = (float)WIDTH / (float)workload.width;
    for (size_t i = 0; i < many * workload.corners; i++)
        workload.vertices[i] =
            (struct vertex){workload.vertices[i].x * scale, workload.vertices[i].y * scale};
    for (int part = 0; part < 3; part++) {
        workload.count = part == 0 ? 1 : many;
        fputs(part == 2 ? "frame\n" : "", script);
        workload_print(&workload, script);
        fputs(part == 2 ? "present\nreset\n" : "sleep 0.02\n", script);
    }
    workload_destroy(&workload);
}

static struct daemon start_watched(const char *program, FILE *counts)
{
    char path[64];
    cpu_set_t all;
    cpu_set_t one = {0};
    snprintf(path, sizeof path, "/proc/%d/fd/%d", getpid(), fileno(counts));
    CPU_SET((size_t)sched_getcpu(), &one);
    /* A worker could slip past while a page is open for another thread's one instruction. */
    require(ftruncate(fileno(counts), sizeof(struct card_counts)) == 0 &&
                sched_getaffinity(0, sizeof all, &all) == 0 &&
                sched_setaffinity(0, sizeof one, &one) == 0,
            "prepare the count");
    setenv(COUNTS_VARIABLE, path, 1);
    setenv("LD_PRELOAD", "tests/bench/watch_card.so", 1);
    struct daemon daemon = daemon_start(program, WIDTH, HEIGHT, NULL);
    unsetenv("LD_PRELOAD");
    sched_setaffinity(0, sizeof all, &all);
    return daemon;
}

bool reads_measure(const struct options *options)
{
    if (!options_choose(options, "reads", "") || !daemon_has_card)
        return false;
    FILE *script = daemon_script_create();
    for (const struct row *row = rows; row < rows + row_count; row++) {
        if (!(row->traits & AT_4K))
            print_row(row, script);
    }
    fputs("pattern card\nfill circle 50% 50% 30 #ff000080\nflood 0 0 blue\nsync\n", script);
    for (size_t who = 0; who < options->daemon_count; who++) {
        FILE *file = daemon_script_create();
        struct card_counts counts = {0};
        struct daemon daemon = start_watched(options->daemons[who], file);
        daemon_time(&daemon, script);
        int connection = daemon_connect(&daemon);
        daemon_ask(connection, "get 1 1\n");
        daemon_ask(connection, "crc\n");
        daemon_count_lit(&daemon);
        close(connection);
        daemon_stop(&daemon);
        require(pread(fileno(file), &counts, sizeof counts, 0) == sizeof counts, "read the count");
        if (counts.own_loads == 0)
            puts("\nLoads from the card are counted only on x86-64.");
        else
            printf("\nDaemon %zu made %" PRIu64 " loads%s and %" PRIu64
                   " stores on the card, over every row and query.\n",
                   who + 1, counts.loads, counts.loads > 0 ? " (!)" : "", counts.stores);
        fclose(file);
    }
    fclose(script);
    return true;
}
