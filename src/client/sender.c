#include "sender.h"

#include "keeper.h"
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

void sender_start(struct sender *sender, struct connection *connection, const struct job *job)
{
    *sender = (struct sender){.connection = connection};
    script_start(&sender->script, job, false);
    send_own(sender, "onclose cancel");
    if (job->stops_on_error)
        send_own(sender, "onerror stop");
    sender->first_lines = sender->lines;
}

void sender_finish(struct sender *sender)
{
    script_finish(&sender->script);
    buffer_release(&sender->queries);
}

static void send_last_commands(struct sender *sender)
{
    const struct script *script = &sender->script;
    if (script->has_quit || script->job->picture_path)
        send_own(sender, "unsubscribe");
    send_own(sender, "sync");
    expect_answer(sender);
    if (script->job->picture_path) {
        send_own(sender, "screenshot");
        expect_answer(sender);
    }
    sender->has_sent_all = true;
    /* A subscriber stays connected either way, and the keeper may yet have to send `quit`. */
    sender->connection->finishing =
        !script->parser.is_subscribed || script->has_quit || script->job->picture_path;
}

static enum script_step send_lines(struct sender *sender)
{
    struct text text;
    enum script_step step = script_next(&sender->script, &text);
    /* Queries leave no work that is worth keeping. */
    if (sender->script.parser.commands > 0)
        keeper_start(sender->connection->fd);
    connection_send(sender->connection, text.bytes, text.length);
    sender->lines = sender->first_lines + script_line_count(&sender->script);
    if (step == SCRIPT_QUERY)
        expect_answer(sender);
    return step;
}

int sender_fill(struct sender *sender)
{
    while (!sender->has_sent_all && buffer_length(&sender->connection->outgoing) < ENOUGH_QUEUED) {
        enum script_step step = send_lines(sender);
        if (step == SCRIPT_NEEDS_INPUT)
            return sender->script.job->script_fd;
        if (step == SCRIPT_ENDED)
            send_last_commands(sender);
    }
    return -1;
}

void sender_read(struct sender *sender)
{
    if (script_read(&sender->script))
        return;
    sender->could_not_read = true;
    if (sender->script.job->stops_on_error)
        sender->has_sent_all = sender->connection->finishing = true;
}

void sender_note_answer(struct sender *sender)
{
    if (buffer_length(&sender->queries) > 0)
        buffer_consume(&sender->queries, sizeof(uint64_t));
}

/* Earlier queries go too, as the daemon drops errors that are left unread for long. */
void sender_note_error(struct sender *sender, uint64_t line)
{
    for (uint64_t oldest; buffer_length(&sender->queries) > 0; sender_note_answer(sender)) {
        memcpy(&oldest, buffer_data(&sender->queries), sizeof oldest);
        if (oldest > line)
            return;
    }
}

bool sender_is_answered(const struct sender *sender)
{
    return sender->has_sent_all && buffer_length(&sender->queries) == 0;
}
