/* Runs a line, and carries out what it asks of the server. */
#include "font/freetype.h"
#include "protocol/plain_lines.h"
#include "server/client.h"

enum {
    LINES_AT_ONCE = 256,
};

static bool draw(struct client *client, const struct drawing *drawing, struct problem *problem)
{
    struct server *server = client->server;
    size_t output = client->session.output;
    if (drawing->kind == DRAWING_SHAPE && drawing->shape.kind == SHAPE_TEXT &&
        !font_load(server->font, problem))
        return false;
    server->clients_have_drawn |= !client->script;
    if (client->in_frame)
        return frame_add(&client->frame, &server->frame_bytes, output, drawing, problem);
    return artist_draw(server->artist, (struct target){output, false}, drawing,
                       &client->unfinished) ||
           problem_out_of_memory(problem);
}

static bool choose_output(struct client *client, struct text name, struct problem *problem)
{
    const struct display *display = client->server->display;
    problem_set(problem, "there is no output '%s'; choose from", quote(name).string);
    for (size_t index = 0; index < display_output_count(display); index++) {
        const char *known = output_state(display_output(display, index))->name;
        if (word_is(name, known)) {
            client->session.output = index;
            return true;
        }
        problem_append(problem, " %s", known);
    }
    return false;
}

static bool set_mode(struct client *client, struct size_and_rate mode, struct problem *problem)
{
    if (client->in_frame)
        return problem_set(problem, "the mode cannot change inside a frame; present it first");
    artist_settle(client->server->artist);
    client->server->clients_have_drawn |= !client->script;
    return output_set_mode(client_output(client),
                           (struct mode_request){mode.width, mode.height, mode.millihertz},
                           problem);
}

static bool open_frame(struct client *client, struct problem *problem)
{
    if (client->in_frame)
        return problem_set(problem, "a frame is already open; present it first");
    client->in_frame = true;
    return true;
}

static bool close_frame(struct client *client, struct problem *problem)
{
    if (!client->in_frame)
        return problem_set(problem, "no frame is open; start one with frame");
    present_request(client);
    return true;
}

static void hold_for(struct client *client, enum hold hold, uint64_t nanoseconds)
{
    client_hold(client, hold, nanoseconds == FOREVER ? FOREVER : loop_now() + nanoseconds);
}

/* The requests that cannot fail. */
static void change_state(struct client *client, const struct request *request)
{
    struct server *server = client->server;
    switch (request->kind) {
    case REQUEST_SLEEP:
        hold_for(client, HOLD_SLEEP, request->nanoseconds);
        break;
    case REQUEST_WAIT_KEY:
    case REQUEST_WAIT_CLICK:
        hold_for(client, request->kind == REQUEST_WAIT_KEY ? HOLD_KEY : HOLD_CLICK,
                 request->nanoseconds);
        break;
    case REQUEST_SYNC:
        artist_settle(server->artist);
        client->ticket = display_sync(server->display);
        client_hold(client, HOLD_SYNC, FOREVER);
        break;
    case REQUEST_SCREENSHOT:
        client->image_format = request->image_format;
        client->ticket = ++server->tickets;
        client_hold(client, HOLD_SCREENSHOT, FOREVER);
        break;
    case REQUEST_QUIT:
        client->topics = 0;
        client_hold(client, HOLD_QUIT, FOREVER);
        break;
    case REQUEST_SUBSCRIBE:
        client->topics |= request->topics;
        break;
    case REQUEST_UNSUBSCRIBE:
        client->topics = 0;
        break;
    default:
        break;
    }
}

static bool carry_out(struct client *client, const struct call *call)
{
    const struct request *request = &call->request;
    struct problem *problem = call->problem;
    switch (request->kind) {
    case REQUEST_DRAW:
        return draw(client, &request->drawing, problem);
    case REQUEST_OUTPUT:
        return choose_output(client, request->name, problem);
    case REQUEST_MODE:
        return set_mode(client, request->mode, problem);
    case REQUEST_FRAME:
        return open_frame(client, problem);
    case REQUEST_PRESENT:
        return close_frame(client, problem);
    case REQUEST_RATE:
        return present_set_rate(client, request->rate, problem);
    case REQUEST_CURSOR:
        artist_settle(client->server->artist);
        return display_show_cursor(client->server->display, request->visible, problem);
    case REQUEST_INFO:
        return status_info(client, call->reply) || problem_out_of_memory(problem);
    case REQUEST_STATS:
        return status_stats(client, call->reply) || problem_out_of_memory(problem);
    case REQUEST_OUTPUTS:
        return status_outputs(client, call->reply) || problem_out_of_memory(problem);
    case REQUEST_MODES:
        return status_modes(client, call->reply) || problem_out_of_memory(problem);
    default:
        change_state(client, request);
        return true;
    }
}

static void settle(void *artist)
{
    artist_settle(artist);
}

void requests_run_line(struct client *client, struct text line)
{
    struct server *server = client->server;
    struct output *output = client_output(client);
    struct buffer *replies = &client->outbox.bytes;
    struct problem problem;
    struct call call = {.session = &client->session,
                        .scratch = &server->scratch,
                        .picture = output ? output_picture(output) : NULL,
                        .reply = outbox_takes_answers(&client->outbox) ? replies : NULL,
                        .problem = &problem,
                        .settle = settle,
                        .settle_data = server->artist};
    struct session session_before = client->session;
    size_t replies_before = buffer_length(replies);

    bool succeeded = session_run(&call, line) && carry_out(client, &call);
    if (succeeded && call.request.kind == REQUEST_LATER) {
        client_hold(client, HOLD_UNREAD, FOREVER);
        return;
    }
    reader_take(&client->reader);
    server->counters.commands += call.command || !succeeded;
    if (!succeeded) {
        client->session = session_before;
        buffer_truncate(replies, replies_before);
        client_fail(client, &problem);
    }
}

bool requests_run_plain_lines(struct client *client)
{
    struct server *server = client->server;
    const struct output *output = client_output(client);
    struct inked_line lines[LINES_AT_ONCE];
    size_t room = client->in_frame ? frame_room_for_lines(&client->frame, server->frame_bytes)
                                   : LINES_AT_ONCE;
    struct text pending = reader_pending(&client->reader);
    struct text rest = pending;
    size_t count =
        output ? plain_lines_parse(PARSER_BEST, &client->session, output_picture(output)->format,
                                   &rest, lines, room < LINES_AT_ONCE ? room : LINES_AT_ONCE)
               : 0;
    struct problem problem;
    /* After a failure the long way meets the same one, and reports it on the right line. */
    if (count == 0 ||
        !draw(client,
              &(struct drawing){DRAWING_LINES, client->session.pen, .lines = {lines, count}},
              &problem))
        return false;
    reader_take_lines(&client->reader, pending.length - rest.length, count);
    server->counters.commands += count;
    return true;
}
