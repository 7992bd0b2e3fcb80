#include "sender.h"

#include "memory.h"

enum {
    ENOUGH_QUEUED = 64 * 1024,
    /* In place of a descriptor to wait for. */
    CAN_GO_ON = -1,
    WAITS_FOR_DAEMON = -2,
};

static void send_own(struct sender *sender, const char *command)
{
    connection_printf(sender->connection, "%s\n", command);
    sender->lines++;
}

static void expect_answer(struct sender *sender)
{
    append_or_exit(&sender->queries, &sender->lines, sizeof sender->lines);
}

void sender_start(struct sender *sender, struct connection *connection,
                  const struct invocation *invocation)
{
    *sender = (struct sender){.connection = connection};
    script_start(&sender->script, invocation, false);
    if (invocation->stops_on_error)
        send_own(sender, "onerror stop");
    sender->own_lines = sender->lines;
}

void sender_finish(struct sender *sender)
{
    script_finish(&sender->script);
    upload_close(&sender->upload);
    buffer_release(&sender->queries);
}

static void give_up(struct sender *sender)
{
    sender->state = GAVE_UP;
    sender->connection->finishing = true;
}

static void send_last_commands(struct sender *sender)
{
    const struct script *script = &sender->script;
    if (script->has_quit || script->invocation->picture_path)
        send_own(sender, "unsubscribe");
    send_own(sender, "sync");
    expect_answer(sender);
    if (script->invocation->picture_path) {
        send_own(sender, "screenshot");
        expect_answer(sender);
    }
    sender->state = SENT_ALL;
    sender->connection->finishing = true;
}

static void start_picture(struct sender *sender)
{
    sender->adds_frame = sender->script.parser.session.frame_line == 0;
    if (sender->adds_frame)
        send_own(sender, "frame");
    send_own(sender, sender->script.argument->line);
    upload_start_picture(&sender->upload);
}

/* The answer to `sync` comes before the wait in `present`, so the next picture is not held up. */
static void end_picture(struct sender *sender)
{
    send_own(sender, "");
    send_own(sender, "end");
    send_own(sender, "sync");
    expect_answer(sender);
    if (sender->adds_frame)
        send_own(sender, "present");
}

/*
 * Nothing follows a picture until the daemon has answered for it. So a stream stops at its first
 * bad picture, and no error can still come for a line before the upload.
 */
static int send_between_pictures(struct sender *sender)
{
    struct upload *upload = &sender->upload;
    /* Converting the next picture takes time, which the end of the last one must not wait for. */
    if (buffer_length(&sender->connection->outgoing) > 0)
        return WAITS_FOR_DAEMON;
    enum stream_step step = upload_prepare(upload);
    if (step == STREAM_NEEDS_INPUT)
        return upload->fd;
    if (buffer_length(&sender->queries) > 0)
        return WAITS_FOR_DAEMON;
    if (step != STREAM_OVER) {
        start_picture(sender);
    } else {
        upload_close(upload);
        upload->last_line = sender->lines;
        sender->own_lines = sender->lines - script_line_count(&sender->script);
    }
    return CAN_GO_ON;
}

/* These two return a descriptor that must be read first, CAN_GO_ON or WAITS_FOR_DAEMON. */
static int send_upload(struct sender *sender)
{
    if (!sender->upload.is_in_picture)
        return send_between_pictures(sender);
    enum step step = upload_encode(&sender->upload, &sender->connection->outgoing);
    if (step == STEP_DONE)
        end_picture(sender);
    return step == STEP_BLOCKED ? sender->upload.fd : CAN_GO_ON;
}

static int send_script(struct sender *sender)
{
    struct script *script = &sender->script;
    struct text text;
    enum script_step step = script_next(script, &text);
    if (step == SCRIPT_SHOW) {
        connection_widen(sender->connection);
        upload_open(&sender->upload, script->argument->shown_path, sender->lines + 1);
        return CAN_GO_ON;
    }
    connection_send(sender->connection, text.bytes, text.length);
    sender->lines = sender->own_lines + script_line_count(script);
    if (step == SCRIPT_QUERY)
        expect_answer(sender);
    if (step != SCRIPT_ENDED)
        return step == SCRIPT_NEEDS_INPUT ? script->invocation->script_fd : CAN_GO_ON;
    /* Anything more would be taken as part of the picture. The daemon reports the missing `end`. */
    if (parser_open_image(&script->parser) != 0)
        give_up(sender);
    else
        send_last_commands(sender);
    return CAN_GO_ON;
}

int sender_fill(struct sender *sender)
{
    int fd = CAN_GO_ON;
    while (fd == CAN_GO_ON && sender->state == SENDING &&
           buffer_length(&sender->connection->outgoing) < ENOUGH_QUEUED)
        fd = sender->upload.is_open ? send_upload(sender) : send_script(sender);
    return fd;
}

void sender_read(struct sender *sender)
{
    if (sender->upload.is_open) {
        upload_read(&sender->upload);
    } else if (!script_read(&sender->script)) {
        sender->could_not_read = true;
        if (sender->script.invocation->stops_on_error)
            give_up(sender);
    }
}

void sender_note_answer(struct sender *sender)
{
    if (buffer_length(&sender->queries) > 0)
        buffer_consume(&sender->queries, sizeof(uint64_t));
}

void sender_note_error(struct sender *sender, uint64_t line)
{
    /* Earlier queries go too, as the daemon drops errors that are left unread for long. */
    for (uint64_t oldest; buffer_length(&sender->queries) > 0; sender_note_answer(sender)) {
        memcpy(&oldest, buffer_data(&sender->queries), sizeof oldest);
        if (oldest > line)
            return;
    }
}

bool sender_is_answered(const struct sender *sender)
{
    return sender->state == SENT_ALL && buffer_length(&sender->queries) == 0;
}
