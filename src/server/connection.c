#include "connection.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "font_waits.h"
#include "requests.h"
#include "waits.h"

enum {
    READ_SIZE = 64 * 1024,
};

#define MEMORY_RETRY (100 * MILLISECOND)
/* Edge-triggered, as a waiting client leaves its input unread and a closed one stays hung up. */
#define WATCHED_EVENTS (EPOLLIN | EPOLLET)

static void end_wait(struct client *client)
{
    if (client->wait.release)
        client->wait.release(&client->wait);
    client->wait = (struct wait){0};
}

static void notify(struct client *client, enum reply_kind kind, const char *line)
{
    client->shared->counters.dropped += !outbox_add_notice(&client->outbox, kind, line);
}

/* Line 0 is a refusal of the whole connection. */
static void fail(struct connection *connection, uint64_t line_number, const struct problem *problem)
{
    struct client *client = &connection->client;
    char line[sizeof problem->message + 32];
    client->shared->counters.errors += line_number > 0;
    connection->has_stopped = client->stops_on_error || line_number == 0;
    client->topics = connection->has_stopped ? 0 : client->topics;
    if (connection->owner.failed) {
        connection->owner.failed(connection->owner.data, line_number, problem);
        return;
    }
    snprintf(line, sizeof line, "error %" PRIu64 ": %s\n", line_number, problem->message);
    notify(client, REPLY_ERROR, line);
    if (!outbox_takes(&client->outbox, REPLY_ERROR) &&
        (client->outbox.full_since == 0 || loop_now() < outbox_patience_end(&client->outbox)))
        client->wait = wait_for_reader(REPLY_ERROR);
}

static enum step read_more(struct connection *connection)
{
    if (!connection->is_readable || connection->reader.ended)
        return STEP_BLOCKED;
    size_t size = READ_SIZE;
    char *room = reader_reserve(&connection->reader, &size);
    if (!room) {
        end_wait(&connection->client);
        connection->client.wait = wait_until(loop_now() + MEMORY_RETRY);
        return STEP_MORE;
    }
    ssize_t count = read(connection->watch.fd, room, size);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) {
        connection->is_readable = errno == EINTR;
        return connection->is_readable ? STEP_MORE : STEP_BLOCKED;
    }
    /* ECONNRESET comes only after all that the peer sent, so an error is the end of input too. */
    reader_commit(&connection->reader, count > 0 ? (size_t)count : 0);
    return STEP_MORE;
}

/*
 * A sender that is a moment behind catches up while some of its drawing is done. Ending the turn
 * instead would finish all of that drawing, with no parsing beside it.
 */
static enum step read_or_draw(struct connection *connection)
{
    enum step step = read_more(connection);
    if (step != STEP_BLOCKED || !renderer_draw_some(connection->client.shared->renderer))
        return step;
    connection->is_readable = true;
    return STEP_MORE;
}

/*
 * After `onerror stop`, the rest of the input is read and thrown away. If the socket were closed,
 * socat's next write would fail, and socat would end without printing the error.
 */
static enum step discard_input(struct connection *connection)
{
    struct text line;
    outbox_flush(&connection->client.outbox);
    if (reply_queue_is_empty(&connection->client.outbox.queue))
        shutdown(connection->watch.fd, SHUT_WR);
    while (reader_peek(&connection->reader, &line) != LINE_NONE)
        reader_take(&connection->reader);
    return read_more(connection);
}

/* `onclose` and `onerror`, which a client may send ahead of its `cancel`. */
static bool is_option(enum request_kind kind)
{
    return kind == REQUEST_CANCEL_ON_CLOSE || kind == REQUEST_STOP_ON_ERROR;
}

/* A client that cannot be served is still let in to send `cancel`, or nobody could make room. */
static bool is_refused(struct connection *connection, enum run_end end, enum request_kind kind)
{
    if (end == RUN_REQUESTED && kind == REQUEST_CANCEL)
        connection->may_only_cancel = false;
    return connection->may_only_cancel &&
           (end == RUN_REQUESTED ? !is_option(kind) : end == RUN_FAILED);
}

static bool carry_out(struct connection *connection, const struct run *run)
{
    struct buffer *reply = &run->scratch->reply;
    if (run->request.kind == REQUEST_CANCEL)
        connection->owner.sent_cancel(connection->owner.data, connection, run->request.on);
    return request_carry_out(&connection->client, &run->request, reply, run->problem) &&
           (outbox_add_answer(&connection->client.outbox,
                              (struct text){buffer_data(reply), buffer_length(reply)}) ||
            problem_out_of_memory(run->problem));
}

/* Fills in the screen of each output that the pen is on, and returns how many. */
static size_t find_screens(const struct client *client, struct screen *screens)
{
    size_t count = display_output_count(client->shared->display);
    count = count > 1 && !client->session.all_outputs ? 1 : count;
    for (size_t i = 0; i < count; i++)
        screens[i] = renderer_screen(client->shared->renderer, client->session.output + i);
    return count;
}

static enum step run_lines(struct connection *connection)
{
    struct client *client = &connection->client;
    struct shared *shared = client->shared;
    struct screen screens[OUTPUT_LIMIT];
    size_t screen_count = find_screens(client, screens);
    struct problem problem;
    struct run run = {.session = &client->session,
                      .scratch = &shared->scratch,
                      .screen = screen_count > 0 ? screens : NULL,
                      .screen_count = screen_count,
                      .list = context_list(client->context),
                      .list_is_held = client->session.frame_line != 0,
                      .takes_answers = outbox_takes(&client->outbox, REPLY_ANSWER),
                      .takes_one_command = connection->may_only_cancel,
                      .create_decoder = decoder_create,
                      .problem = &problem};
    enum run_end end = session_run(&run, &connection->reader);
    if (is_refused(connection, end, run.request.kind)) {
        problem_set(&problem,
                    "the daemon is at its limit of %d closed connections with work left; try "
                    "again later, or send 'cancel' to drop that work",
                    CLOSED_LIMIT);
        fail(connection, 0, &problem);
        return STEP_MORE;
    }
    shared->counters.commands += run.commands;
    client->has_drawn |= run.list->outputs != 0;
    if (end == RUN_FAILED || (end == RUN_REQUESTED && !carry_out(connection, &run)))
        fail(connection, run.failed_line ? run.failed_line : connection->reader.lines_taken,
             &problem);
    else if (end == RUN_NEEDS_ROOM)
        client->wait = wait_for_reader(REPLY_ANSWER);
    else if (end == RUN_NEEDS_FONTS &&
             !wait_for_text(&client->wait, &client->session, run.request.text,
                            connection->reader.lines_taken + 1))
        client->wait = wait_until(loop_now() + MEMORY_RETRY);
    else if (end == RUN_NEEDS_INPUT && !context_has_work(client->context))
        return read_or_draw(connection);
    return STEP_MORE;
}

static enum step step_wait(struct connection *connection, uint64_t *deadline)
{
    struct client *client = &connection->client;
    struct problem problem;
    struct progress progress = {.is_hurried = !peer_rules[connection->peer].keeps_time,
                                .deadline = FOREVER,
                                .problem = &problem,
                                .line_number = connection->reader.lines_taken};
    enum step step = client->wait.step(&client->wait, &client->outbox, &progress);
    if (step == STEP_BLOCKED) {
        *deadline = progress.deadline;
        return STEP_BLOCKED;
    }
    if (step != STEP_MORE)
        end_wait(client);
    if (step == STEP_FAILED)
        fail(connection, progress.line_number, &problem);
    return STEP_MORE;
}

static bool is_over(const struct connection *connection)
{
    return connection->client.has_quit || !peer_rules[connection->peer].runs ||
           (connection->has_stopped && !connection->is_socket);
}

/* Gives STEP_MORE or STEP_BLOCKED. */
static enum step advance(struct connection *connection, uint64_t *deadline)
{
    struct client *client = &connection->client;
    if (client->cancels_on_close && connection->peer != PEER_OPEN)
        connection->peer = PEER_CANCELLED;
    if (is_over(connection))
        return STEP_BLOCKED;
    if (!client->wait.step && connection->has_stopped)
        return discard_input(connection);
    if (!client->wait.step && context_has_work(client->context))
        client->wait = wait_for_drawing(client->context);
    return client->wait.step ? step_wait(connection, deadline) : run_lines(connection);
}

/* Returns whether more could be written at once. */
static bool flush(struct connection *connection)
{
    struct client *client = &connection->client;
    bool has_more = outbox_flush(&client->outbox);
    bool awaits_room = !reply_queue_is_empty(&client->outbox.queue);
    if (awaits_room != connection->awaits_room)
        loop_rewatch(client->shared->loop, &connection->watch,
                     WATCHED_EVENTS | (awaits_room ? EPOLLOUT : 0));
    connection->awaits_room = awaits_room;
    return has_more;
}

/* Whether a blocked connection has nothing left to run, to send or to wait for. */
static bool has_ended(struct connection *connection)
{
    const struct client *client = &connection->client;
    bool is_listened = peer_rules[connection->peer].is_listened;
    struct text line;
    if (connection->awaits_room || is_over(connection))
        return !connection->awaits_room;
    if (client->wait.step && (is_listened || !client->wait.only_passes_time))
        return false;
    /* Whether a wait is the last command only shows on reading further. */
    if (client->wait.step && reader_pending(&connection->reader).length == 0)
        read_more(connection);
    return connection->reader.ended && reader_peek(&connection->reader, &line) == LINE_NONE &&
           !(client->topics && is_listened && connection->is_socket);
}

/* Ending a turn stops the workers, so it is put off while nothing else needs the thread. */
static bool may_go_on(struct connection *connection)
{
    if (!reply_queue_is_empty(&connection->client.outbox.queue))
        return false;
    scheduler_remove(connection->scheduler, &connection->task);
    bool is_alone = scheduler_is_idle(connection->scheduler) &&
                    loop_is_quiet(connection->client.shared->loop, &connection->watch);
    scheduler_remove(connection->scheduler, &connection->task);
    return is_alone;
}

void connection_take_turn(struct connection *connection)
{
    struct client *client = &connection->client;
    struct shared *shared = client->shared;
    uint64_t start = loop_now();
    uint64_t deadline = FOREVER;
    enum step step;
    while ((step = advance(connection, &deadline)) == STEP_MORE) {
        if (loop_now() < start + TURN)
            continue;
        if (!may_go_on(connection))
            break;
        start = loop_now();
    }
    client->draw_nanoseconds += renderer_finish(shared->renderer);
    size_t unread = client->outbox.queue.held;
    bool has_more = flush(connection) || step == STEP_MORE;
    /* The flush may have made the room that a wait for the reader needs. */
    has_more |= client->wait.step && client->outbox.queue.held < unread;

    /* Closed connections share one client's time between them. */
    uint64_t weight = connection->peer == PEER_OPEN ? 1 : shared->counters.closed;
    scheduler_charge(connection->scheduler, &connection->task, (loop_now() - start) * weight,
                     has_more);
    if (deadline != FOREVER)
        loop_arm(shared->loop, &connection->timer, deadline);
    else
        loop_disarm(shared->loop, &connection->timer);
    if (step == STEP_BLOCKED) {
        reader_shrink(&connection->reader);
        context_shrink(client->context);
    }
    connection->owner.had_turn(connection->owner.data, connection,
                               step == STEP_BLOCKED && has_ended(connection));
}

static void take_turn(void *connection)
{
    connection_take_turn(connection);
}

static void wake(void *data)
{
    struct connection *connection = data;
    scheduler_wake(connection->scheduler, &connection->task);
}

void connection_set_peer(struct connection *connection, enum peer peer)
{
    connection->client.shared->counters.closed += connection->peer == PEER_OPEN;
    connection->peer = peer;
    wake(connection);
}

static void note_hang_up(struct connection *connection)
{
    connection->is_readable = true;
    if (connection->is_socket && connection->peer == PEER_OPEN)
        connection_set_peer(connection, PEER_CLOSED);
}

void connection_check_peer(struct connection *connection)
{
    struct pollfd socket = {.fd = connection->watch.fd};
    if (connection->peer == PEER_OPEN && poll(&socket, 1, 0) > 0 && socket.revents & POLLHUP)
        note_hang_up(connection);
}

static void socket_ready(void *data, uint32_t events)
{
    struct connection *connection = data;
    connection->is_readable |= (events & (EPOLLIN | EPOLLERR)) != 0;
    if (events & EPOLLHUP)
        note_hang_up(connection);
    wake(connection);
}

bool connection_tell(struct connection *connection, const struct news *news)
{
    struct client *client = &connection->client;
    struct problem problem;
    bool is_awaited = client->wait.awaited & news->kind;
    bool ends_wait = is_awaited && (news->answer || news->failure);
    if (client->topics & news->topic)
        notify(client, REPLY_EVENT, news->event);
    if (ends_wait) {
        end_wait(client);
        if (news->failure) {
            fail(connection, connection->reader.lines_taken, news->failure);
        } else if (!outbox_add_answer(&client->outbox, text_of(news->answer))) {
            problem_out_of_memory(&problem);
            fail(connection, connection->reader.lines_taken, &problem);
        }
    }
    if (is_awaited || client->topics & news->topic)
        wake(connection);
    return ends_wait && peer_rules[connection->peer].is_listened;
}

struct connection *connection_create(struct shared *shared, struct scheduler *scheduler, int fd,
                                     bool is_socket, struct connection_owner owner)
{
    struct connection *connection = malloc(sizeof *connection);
    if (!connection)
        return NULL;
    *connection =
        (struct connection){.client = {.shared = shared,
                                       .session = session_start(shared->font),
                                       .context = context_create(shared->renderer),
                                       .outbox = {.queue = {.all_held = &shared->replies.held},
                                                  .fd = is_socket ? fd : STDOUT_FILENO,
                                                  .blocks = !is_socket}},
                            .owner = owner,
                            .scheduler = scheduler,
                            .task = {.run = take_turn, .data = connection},
                            .timer = {.fire = wake, .data = connection},
                            .watch = {fd, socket_ready, connection},
                            .is_socket = is_socket,
                            .is_readable = true};
    shared->counters.clients += is_socket;
    /* epoll refuses a regular file with EPERM, as it is always readable. */
    if (connection->client.context && reply_queue_reserve(&connection->client.outbox.queue) &&
        (loop_watch(shared->loop, &connection->watch, WATCHED_EVENTS) || errno == EPERM))
        return connection;
    connection_destroy(connection);
    return NULL;
}

void connection_destroy(struct connection *connection)
{
    struct client *client = &connection->client;
    struct shared *shared = client->shared;
    end_wait(client);
    if (client->context)
        context_destroy(client->context);
    session_release(&client->session);
    reply_queue_release(&client->outbox.queue);
    reader_finish(&connection->reader);
    scheduler_remove(connection->scheduler, &connection->task);
    loop_disarm(shared->loop, &connection->timer);
    loop_unwatch(shared->loop, &connection->watch);
    shared->counters.clients -= connection->is_socket;
    shared->counters.closed -= connection->peer != PEER_OPEN;
    free(connection);
}
