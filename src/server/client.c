/* One connection: its turns, its reads and writes, and its end. */
#include "server/client.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    READ_SIZE = 64 * 1024,
};

#define TURN (2 * MILLISECOND)
#define MEMORY_RETRY (100 * MILLISECOND)
/* Edge-triggered, as a held client leaves its input unread and a departed one stays hung up. */
#define WATCHED_EVENTS (EPOLLIN | EPOLLET)

static enum step read_more(struct client *client)
{
    if (!client->readable || client->reader.ended)
        return STEP_BLOCKED;
    size_t size = READ_SIZE;
    char *room = reader_reserve(&client->reader, &size);
    if (!room) {
        client_hold(client, HOLD_SLEEP, loop_now() + MEMORY_RETRY);
        return STEP_BLOCKED;
    }
    ssize_t count = read(client->watch.fd, room, size);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
        client->readable = errno == EINTR;
        return STEP_MORE;
    }
    /* ECONNRESET comes only after all that the peer sent, so an error is the end of input too. */
    reader_commit(&client->reader, count > 0 ? (size_t)count : 0);
    return STEP_MORE;
}

static void fail_skipped_line(struct client *client, enum line_status status)
{
    struct problem problem;
    problem_set(&problem, "%s", reader_skip_reason(status));
    reader_take(&client->reader);
    client_fail(client, &problem);
}

static enum step advance(struct client *client)
{
    if (client->unfinished.figure) {
        artist_continue(client->server->artist, &client->unfinished);
        return STEP_MORE;
    }
    if (client->hold != HOLD_NONE)
        return hold_continue(client);
    if (requests_run_plain_lines(client))
        return STEP_MORE;
    struct text line;
    enum line_status status = reader_peek(&client->reader, &line);
    if (status == LINE_NONE)
        return read_more(client);
    if (status == LINE_READY)
        requests_run_line(client, line);
    else
        fail_skipped_line(client, status);
    return STEP_MORE;
}

static void flush(struct client *client)
{
    if (client->script)
        script_print(&client->outbox);
    else
        outbox_flush(&client->outbox, client->watch.fd);
    bool awaits_room = buffer_length(&client->outbox.bytes) > 0;
    if (awaits_room != client->awaits_room)
        loop_rewatch(client->server->loop, &client->watch,
                     WATCHED_EVENTS | (awaits_room ? EPOLLOUT : 0));
    client->awaits_room = awaits_room;
}

static bool is_finished(struct client *client)
{
    if (client->awaits_room || client->unfinished.figure)
        return false;
    if (client->hold == HOLD_QUIT)
        return true;
    /* Nobody is left to hear how a departed client's last wait ends. */
    bool only_waits =
        client->hold == HOLD_SLEEP || client->hold == HOLD_KEY || client->hold == HOLD_CLICK;
    if (client->departed && only_waits && !client->reader.ended &&
        reader_pending(&client->reader).length == 0)
        read_more(client);
    struct text line;
    if (!client->reader.ended || reader_peek(&client->reader, &line) != LINE_NONE)
        return false;
    if (client->departed && only_waits)
        return true;
    return client->hold == HOLD_NONE && (!client->topics || client->departed || client->script);
}

static void take_turn(void *data)
{
    struct client *client = data;
    struct server *server = client->server;
    uint64_t end = loop_now() + TURN;
    enum step step;
    do
        step = advance(client);
    while (step == STEP_MORE && loop_now() < end);
    client->draw_nanoseconds += artist_take_nanoseconds(server->artist);
    flush(client);

    if (is_finished(client)) {
        struct script *script = client->script;
        client_destroy(client);
        if (script)
            script_end(script);
        door_review(server);
        return;
    }
    client->runnable = false;
    if (step != STEP_BLOCKED ||
        (client->hold == HOLD_UNREAD && outbox_takes_answers(&client->outbox)))
        client_wake(client);
    else if (client->deadline != FOREVER)
        loop_arm(server->loop, &client->timer, client->deadline);
    else
        loop_disarm(server->loop, &client->timer);
    if (step == STEP_BLOCKED)
        reader_shrink(&client->reader);
    if (client->script)
        door_review(server);
}

static void socket_ready(void *data, uint32_t events)
{
    struct client *client = data;
    client->readable |= (events & (EPOLLIN | EPOLLHUP | EPOLLERR)) != 0;
    client->departed |= events & EPOLLHUP && !client->script;
    /* One that is in the queue keeps its place, or it would get two turns in each round. */
    if (!client->runnable)
        take_turn(client);
}

struct client *client_create(struct server *server, int fd, struct script *script)
{
    struct client *client = malloc(sizeof *client);
    if (!client)
        return NULL;
    *client = (struct client){.server = server,
                              .next = server->clients,
                              .script = script,
                              .watch = {fd, socket_ready, client},
                              .timer = {.fire = take_turn, .data = client},
                              .readable = true,
                              .session = session_start(server->font),
                              .deadline = FOREVER};
    /* epoll refuses a regular file with EPERM, as it is always readable. */
    if (!outbox_init(&client->outbox) ||
        (!loop_watch(server->loop, &client->watch, WATCHED_EVENTS) && errno != EPERM)) {
        outbox_finish(&client->outbox);
        free(client);
        return NULL;
    }
    server->clients = client;
    client_wake(client);
    return client;
}

void client_destroy(struct client *client)
{
    struct server *server = client->server;
    struct client **link = &server->clients;
    while (*link != client)
        link = &(*link)->next;
    *link = client->next;

    artist_abandon(&client->unfinished);
    hold_abandon(client);
    frame_release(&client->frame, &server->frame_bytes);
    outbox_finish(&client->outbox);
    reader_finish(&client->reader);
    loop_disarm(server->loop, &client->timer);
    loop_unwatch(server->loop, &client->watch);
    if (client->script)
        fcntl(client->watch.fd, F_SETFL, client->script->file_flags);
    close(client->watch.fd);
    free(client);
    if (!server->clients)
        scratch_release(&server->scratch);
}

void client_wake(struct client *client)
{
    if (!client->runnable)
        loop_arm(client->server->loop, &client->timer, 0);
    client->runnable = true;
}

void client_hold(struct client *client, enum hold hold, uint64_t deadline)
{
    client->hold = hold;
    client->deadline = deadline;
}

void client_release(struct client *client, const char *reply)
{
    struct problem problem;
    client_hold(client, HOLD_NONE, FOREVER);
    if (!buffer_append(&client->outbox.bytes, reply, strlen(reply))) {
        problem_out_of_memory(&problem);
        client_fail(client, &problem);
    }
}

void client_notify(struct client *client, const char *line)
{
    client->server->counters.dropped += !outbox_add_notice(&client->outbox, line);
}

void client_fail(struct client *client, const struct problem *problem)
{
    client->server->counters.errors++;
    if (client->script) {
        script_fail(client->script, client->reader.lines_taken, problem);
        return;
    }
    char line[sizeof problem->message + 32];
    snprintf(line, sizeof line, "error %" PRIu64 ": %s\n", client->reader.lines_taken,
             problem->message);
    client_notify(client, line);
}

struct output *client_output(const struct client *client)
{
    const struct display *display = client->server->display;
    return display_output_count(display) > 0 ? display_output(display, client->session.output)
                                             : NULL;
}
