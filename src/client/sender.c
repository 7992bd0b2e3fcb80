#include "sender.h"

#include "memory.h"

enum {
    ENOUGH_QUEUED = 64 * 1024,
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
                  const struct invocation *invocation, struct upload *upload)
{
    *sender = (struct sender){.connection = connection, .upload = upload};
    script_start(&sender->script, invocation, false);
    if (invocation->stops_on_error)
        send_own(sender, "onerror stop");
    sender->first_lines = sender->lines;
}

void sender_finish(struct sender *sender)
{
    script_finish(&sender->script);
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

static enum script_step send_lines(struct sender *sender)
{
    struct text text;
    enum script_step step = script_next(&sender->script, &text);
    connection_send(sender->connection, text.bytes, text.length);
    sender->lines = sender->first_lines + script_line_count(&sender->script);
    if (step == SCRIPT_QUERY)
        expect_answer(sender);
    return step;
}

static void start_upload(struct sender *sender)
{
    struct parser *parser = &sender->script.parser;
    char **words = sender->script.invocation->shown_words;
    bool has_box = *words && !word_is(text_of(*words), "nearest");
    connection_widen(sender->connection);
    connection_printf(sender->connection, "image%s", has_box ? "" : " 0 0 100% 100%");
    for (; *words; words++)
        connection_printf(sender->connection, " %s", *words);
    send_own(sender, "");
    sender->image_line = sender->lines;
    parser->frame_has_drawing = parser->session.frame_line != 0;
}

/* These two return a descriptor that must be read first, or -1. */
static int send_upload(struct sender *sender)
{
    if (upload_encode(sender->upload, &sender->connection->outgoing)) {
        sender->lines++;
    } else if (!sender->upload->has_ended) {
        return sender->upload->fd;
    } else {
        send_own(sender, "end");
        send_last_commands(sender);
    }
    return -1;
}

static int send_script(struct sender *sender)
{
    const struct script *script = &sender->script;
    enum script_step step = send_lines(sender);
    if (step != SCRIPT_ENDED)
        return step == SCRIPT_NEEDS_INPUT ? script->invocation->script_fd : -1;
    /* Anything more would be taken as part of the picture. The daemon reports it. */
    if (parser_open_image(&script->parser) != 0)
        give_up(sender);
    else if (sender->upload && !script->has_quit)
        start_upload(sender);
    else
        send_last_commands(sender);
    return -1;
}

int sender_fill(struct sender *sender)
{
    int fd = -1;
    while (fd < 0 && sender->state == SENDING &&
           buffer_length(&sender->connection->outgoing) < ENOUGH_QUEUED)
        fd = sender->image_line ? send_upload(sender) : send_script(sender);
    return fd;
}

void sender_read(struct sender *sender)
{
    if (sender->image_line ? upload_read(sender->upload) : script_read(&sender->script))
        return;
    sender->could_not_read = true;
    if (sender->script.invocation->stops_on_error)
        give_up(sender);
}

void sender_note_answer(struct sender *sender)
{
    if (buffer_length(&sender->queries) > 0)
        buffer_consume(&sender->queries, sizeof(uint64_t));
}

void sender_note_error(struct sender *sender, uint64_t line)
{
    if (line != 0 && line == sender->image_line)
        upload_abandon(sender->upload);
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
