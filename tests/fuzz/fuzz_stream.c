/*
 * libFuzzer's target: bytes go through the whole server to pixels, twice, with reads split in
 * different places. The two pictures must be the same.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "../../src/server/connection.h"
#include "display/memory.h"
#include "font/freetype.h"

enum {
    LONGEST_INPUT = 4096,
    /* The reader's first read, which must not cut a packet short. */
    LONGEST_PACKET = 256,
    SHORT_PACKETS = 100,
    LARGEST_SIDE = 200,
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
const char *__lsan_default_suppressions(void);
bool __real_output_set_mode(struct output *output, struct mode_request request,
                            struct problem *problem);
bool __wrap_output_set_mode(struct output *output, struct mode_request request,
                            struct problem *problem);

/* The fonts outlast each input, and fontconfig keeps its pointers as offsets, which look lost. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig";
}

/* The linker sends the server's calls here. A huge screen finds nothing new, only slowly. */
bool __wrap_output_set_mode(struct output *output, struct mode_request request,
                            struct problem *problem)
{
    request.width = min32(request.width, LARGEST_SIDE);
    request.height = min32(request.height, LARGEST_SIDE);
    return __real_output_set_mode(output, request, problem);
}

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* A packet socket hands each packet to its own read. */
static int socket_holding(const uint8_t *bytes, size_t size, bool finely_split)
{
    int ends[2];
    require(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends) == 0);
    for (size_t at = 0, packets = 0, part; at < size; at += part, packets++) {
        part = finely_split && packets < SHORT_PACKETS ? 1 + (bytes[at] + packets) % 13
                                                       : LONGEST_PACKET;
        part = part < size - at ? part : size - at;
        require(write(ends[1], bytes + at, part) == (ssize_t)part);
    }
    shutdown(ends[1], SHUT_RDWR);
    close(ends[1]);
    return ends[0];
}

struct trial {
    struct shared shared;
    struct scheduler scheduler;
    bool has_ended;
};

static void ignore_progress(void *data)
{
    (void)data;
}

static void ignore_cancel(void *data, struct connection *connection, bool only_own)
{
    (void)data, (void)connection, (void)only_own;
}

static void note_end(void *data, struct connection *connection, bool has_ended)
{
    (void)connection;
    ((struct trial *)data)->has_ended = has_ended;
}

static void stop_loop(void *loop)
{
    loop_stop(loop);
}

/* The display ends its flushes and flips on timers, and the next frame waits for those. */
static void fire_due_timers(struct loop *loop)
{
    struct timer last = {.fire = stop_loop, .data = loop};
    loop_arm(loop, &last, loop_now());
    loop_run(loop);
}

static void run_trial(struct trial *trial, const uint8_t *bytes, size_t size, bool finely_split)
{
    static struct font *font;
    struct problem problem;
    struct display_options options = {.mode = {.width = 61, .height = 43},
                                      .has_format = true,
                                      .format = (enum pixel_format)(size % FORMAT_COUNT),
                                      .has_rotation = true,
                                      .rotation = (enum rotation)(size % 4),
                                      .shadow = size % 3 == 0};
    font = font ? font : font_create(NULL);
    struct shared *shared = &trial->shared;
    *trial = (struct trial){.shared = {.loop = loop_create(), .font = font}};
    shared->display = display_create_memory(shared->loop, &options, &problem);
    shared->renderer = renderer_create(shared->display, 0, ignore_progress, NULL);
    scheduler_init(&trial->scheduler, shared->loop);
    int fd = socket_holding(bytes, size, finely_split);
    struct connection *connection =
        connection_create(shared, &trial->scheduler, fd, true,
                          (struct connection_owner){note_end, ignore_cancel, NULL, trial});
    connection_set_peer(connection, PEER_HURRIED);
    for (connection_take_turn(connection); !trial->has_ended; connection_take_turn(connection))
        fire_due_timers(shared->loop);
    connection_destroy(connection);
    close(fd);
}

static void end_trial(struct trial *trial)
{
    scheduler_finish(&trial->scheduler);
    scratch_release(&trial->shared.scratch);
    renderer_destroy(trial->shared.renderer);
    display_destroy(trial->shared.display);
    loop_destroy(trial->shared.loop);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct trial trials[2];
    const struct surface *pictures[2];
    size = size < LONGEST_INPUT ? size : LONGEST_INPUT;
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < 2; i++) {
        run_trial(&trials[i], bytes, size, i == 1);
        pictures[i] = output_picture(display_output(trials[i].shared.display, 0));
    }
    require(box_equals(surface_bounds(pictures[0]), surface_bounds(pictures[1])));
    require(trials[0].shared.counters.errors == trials[1].shared.counters.errors);
    for (int32_t y = 0; y < pictures[0]->height; y++) {
        for (int32_t x = 0; x < pictures[0]->width; x++)
            require(surface_get(pictures[0], x, y) == surface_get(pictures[1], x, y));
    }
    end_trial(&trials[0]);
    end_trial(&trials[1]);
    return 0;
}
