/* The server's parts, wired together, and the news that it passes on to clients. */
#include "server/server.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/utf8.h"
#include "listener.h"
#include "sockets.h"
#include "startup.h"

enum {
    EVENT_SIZE = 160,
};

struct server {
    struct shared shared;
    struct scheduler scheduler;
    struct listener *listener;
    struct sockets sockets;
    struct startup startup;
    void (*script_finished)(void *data, bool all_succeeded);
    void *script_data;
};

/* True if the news ended some client's wait. */
static bool tell_all(struct server *server, struct news news)
{
    bool is_taken = sockets_tell(&server->sockets, &news);
    if (server->startup.connection)
        is_taken |= connection_tell(server->startup.connection, &news);
    return is_taken;
}

static void progressed(void *server)
{
    tell_all(server, (struct news){.kind = NEWS_PROGRESS});
}

/* Clients come after the start-up script, unless it stops to wait for something. */
static void script_paused(void *data)
{
    struct server *server = data;
    if (server->listener)
        listener_start(server->listener);
}

static void script_finished(void *data, bool all_succeeded)
{
    struct server *server = data;
    server->script_finished(server->script_data, all_succeeded);
}

static void script_sent_cancel(void *data, struct connection *sender, bool only_own)
{
    sockets_cancel_closed(&((struct server *)data)->sockets, sender, only_own);
}

struct server *server_create(struct loop *loop, struct display *display, struct font *font)
{
    struct server *server = malloc(sizeof *server);
    if (!server)
        return NULL;
    *server = (struct server){
        .shared = {loop, display, renderer_create(display, WORKERS_AUTOMATIC, progressed, server),
                   .font = font},
        .sockets = {.shared = &server->shared, .scheduler = &server->scheduler},
        .startup = {&server->shared, &server->scheduler,
                    .owner = {script_paused, script_finished, script_sent_cancel, server}}};
    scheduler_init(&server->scheduler, loop);
    if (server->shared.renderer)
        return server;
    free(server);
    return NULL;
}

void server_destroy(struct server *server)
{
    listener_destroy(server->listener);
    startup_stop(&server->startup);
    sockets_close_all(&server->sockets);
    scheduler_finish(&server->scheduler);
    typed_lines_release(&server->shared.typed_lines);
    scratch_release(&server->shared.scratch);
    renderer_destroy(server->shared.renderer);
    free(server);
}

struct renderer *server_renderer(const struct server *server)
{
    return server->shared.renderer;
}

static bool admit(void *sockets, int fd, struct problem *problem)
{
    return sockets_admit(sockets, fd, problem);
}

static bool make_room(void *sockets)
{
    return sockets_hurry_oldest(sockets);
}

bool server_accept_on(struct server *server, int socket, struct problem *problem)
{
    server->listener = listener_create(server->shared.loop, socket,
                                       (struct listener_owner){admit, make_room, &server->sockets});
    if (!server->listener)
        return problem_out_of_memory(problem);
    if (!server->startup.connection)
        listener_start(server->listener);
    return true;
}

bool server_run_script(struct server *server, const char *path,
                       void (*finished)(void *data, bool all_succeeded), void *data,
                       struct problem *problem)
{
    server->script_finished = finished;
    server->script_data = data;
    return startup_begin(&server->startup, path, problem);
}

void server_restart_script(struct server *server)
{
    struct problem problem;
    if (server->sockets.has_drawn || !startup_can_run_again(&server->startup))
        return;
    startup_stop(&server->startup);
    if (startup_begin(&server->startup, server->startup.path, &problem)) {
        renderer_clear(server->shared.renderer);
    } else {
        log_line("%s", problem.message);
        script_paused(server);
    }
}

void server_display_progressed(struct server *server)
{
    progressed(server);
}

void server_output_changed(struct server *server, struct output *output, enum output_event event)
{
    static const char *const names[] = {[OUTPUT_CONNECTED] = "connected",
                                        [OUTPUT_DISCONNECTED] = "disconnected",
                                        [OUTPUT_ACTIVE] = "active",
                                        [OUTPUT_INACTIVE] = "inactive"};
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event display %.64s %s\n", output_state(output)->name,
             names[event]);
    tell_all(server, (struct news){NEWS_PROGRESS, NULL, TOPIC_DISPLAY, line, NULL});
}

void server_frame_shown(struct server *server, const struct output *output, uint64_t refresh,
                        uint64_t time)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event frame %.64s %" PRIu64 " %" PRIu64 ".%06" PRIu64 "\n",
             output_state(output)->name, refresh, time / SECOND, time % SECOND / 1000);
    tell_all(server, (struct news){NEWS_NONE, NULL, TOPIC_FRAME, line, NULL});
}

void server_key(struct server *server, const char *key, bool down)
{
    char line[EVENT_SIZE];
    char answer[EVENT_SIZE];
    snprintf(line, sizeof line, "event key %.64s %s\n", key, down ? "down" : "up");
    snprintf(answer, sizeof answer, "ok %.64s\n", key);
    tell_all(server, (struct news){down ? NEWS_KEY : NEWS_NONE, answer, TOPIC_KEY, line, NULL});
}

void server_pointer_moved(struct server *server, int32_t x, int32_t y)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event pointer %d %d move\n", x, y);
    tell_all(server, (struct news){NEWS_NONE, NULL, TOPIC_POINTER, line, NULL});
}

void server_button(struct server *server, int32_t x, int32_t y, const char *button, bool down)
{
    char line[EVENT_SIZE];
    char answer[EVENT_SIZE];
    snprintf(line, sizeof line, "event pointer %d %d %s %.64s\n", x, y, down ? "down" : "up",
             button);
    snprintf(answer, sizeof answer, "ok %d %d\n", x, y);
    tell_all(server,
             (struct news){down ? NEWS_CLICK : NEWS_NONE, answer, TOPIC_POINTER, line, NULL});
}

void server_touch(struct server *server, unsigned id, int32_t x, int32_t y, const char *change)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event touch %u %d %d %s\n", id, x, y, change);
    tell_all(server, (struct news){.topic = TOPIC_TOUCH, .event = line});
}

static bool append_typed_answer(struct buffer *answer, struct text line)
{
    size_t size = line.length * strlen("\\xNN") + 16;
    char *escaped = malloc(size);
    if (!escaped)
        return false;
    utf8_escape(escaped, size, line.bytes, line.length);
    bool fits = buffer_printf(answer, "ok %s\n", escaped) && buffer_append(answer, "", 1);
    free(escaped);
    return fits;
}

void server_typed(struct server *server, struct text line, const struct problem *failure)
{
    struct buffer answer = {0};
    struct problem problem;
    if (!failure && !append_typed_answer(&answer, line)) {
        problem_out_of_memory(&problem);
        failure = &problem;
    }
    const char *reply = failure ? failure->message : buffer_data(&answer);
    if (!tell_all(server, (struct news){.kind = NEWS_TEXT, .answer = reply, .failure = failure}) &&
        !typed_lines_keep(&server->shared.typed_lines, reply, failure != NULL))
        server_input_dropped(server);
    buffer_release(&answer);
}

void server_input_dropped(struct server *server)
{
    server->shared.counters.dropped++;
}

bool server_awaits_text_since(const struct server *server, uint64_t time)
{
    return typed_lines_awaited_since(&server->shared.typed_lines, time);
}
