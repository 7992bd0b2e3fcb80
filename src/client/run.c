/* Runs an invocation on the daemon, and judges how it went. */
#include "invocation.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/log.h"
#include "interrupt.h"
#include "memory.h"
#include "replies.h"
#include "sender.h"

struct job_run {
    const struct invocation *invocation;
    struct sender sender;
    struct buffer screenshot;
    bool ends_in_error; /* the latest reply was an error */
    int status;
};

static void worsen(struct job_run *run, int status)
{
    run->status = status > run->status ? status : run->status;
}

static void fail(struct job_run *run, int status, const char *message)
{
    log_line("%s", message);
    worsen(run, status);
}

static void take_error(struct job_run *run, uint64_t line, const char *message)
{
    struct sender *sender = &run->sender;
    fflush(stdout);
    sender_note_error(sender, line);
    run->ends_in_error = true;
    if (line == 0) {
        fail(run, EXIT_USAGE_OR_NO_DAEMON, message);
    } else if (upload_has_line(&sender->upload, line)) {
        worsen(run, upload_report(&sender->upload, message));
    } else if (line - sender->own_lines > script_line_count(&sender->script)) {
        fail(run, EXIT_COMMAND_FAILED, message);
    } else {
        script_report(&sender->script, line, sender->own_lines, message);
        worsen(run, EXIT_COMMAND_FAILED);
    }
}

static void take_reply(struct job_run *run, const struct reply *reply)
{
    run->ends_in_error = false;
    if (reply->kind == REPLY_OK || reply->kind == REPLY_IMAGE)
        sender_note_answer(&run->sender);
    if (reply->kind == REPLY_ERROR)
        take_error(run, reply->line, reply->text);
    else if (reply->kind == REPLY_IMAGE && run->invocation->picture_path &&
             sender_is_answered(&run->sender))
        append_or_exit(&run->screenshot, reply->text, reply->length);
    else if (reply->kind == REPLY_IMAGE)
        fwrite(reply->text, 1, reply->length, stdout);
    else if (reply->length > 0)
        puts(reply->text);
}

/* Whether the script's own error explains the answers that are missing. */
static bool is_ended_by_error(const struct job_run *run)
{
    return run->ends_in_error && (run->invocation->stops_on_error || run->sender.state == GAVE_UP ||
                                  run->sender.script.parser.may_have_stopped);
}

static void conclude(struct job_run *run)
{
    const struct script *script = &run->sender.script;
    struct problem problem;
    if (run->sender.could_not_read)
        worsen(run, EXIT_USAGE_OR_NO_DAEMON);
    if (run->status == EXIT_USAGE_OR_NO_DAEMON)
        return;
    if (!sender_is_answered(&run->sender)) {
        if (!is_ended_by_error(run))
            fail(run, EXIT_USAGE_OR_NO_DAEMON,
                 "the daemon stopped before it had run every command; see its log");
        return;
    }
    if (script->parser.frame_has_drawing) {
        struct place place = script_place(script, script->parser.session.frame_line);
        log_line("the frame (%s, line %" PRIu64 ") was never presented; end it with present",
                 place.source, place.line);
        worsen(run, EXIT_COMMAND_FAILED);
    }
    if (buffer_length(&run->screenshot) > 0 &&
        !file_write(run->invocation->picture_path, &run->screenshot, &problem))
        fail(run, EXIT_USAGE_OR_NO_DAEMON, problem.message);
}

int run_invocation(struct connection *connection, const struct invocation *invocation)
{
    struct job_run run = {.invocation = invocation};
    for (const struct argument *argument = invocation->arguments; argument->line; argument++) {
        if (argument->shown_path && !upload_check_path(argument->shown_path))
            return EXIT_USAGE_OR_NO_DAEMON;
    }
    interrupt_cancels(connection);
    sender_start(&run.sender, connection, invocation);
    while (!connection->closed) {
        if (connection_exchange(connection, sender_fill(&run.sender)))
            sender_read(&run.sender);
        for (struct reply reply; reply_take(connection, &reply);)
            take_reply(&run, &reply);
        if (fflush(stdout) != 0 || ferror(stdout)) {
            log_line("cannot write the replies: %s", strerror(errno));
            worsen(&run, EXIT_USAGE_OR_NO_DAEMON);
            break;
        }
    }
    interrupt_forget();
    conclude(&run);
    buffer_release(&run.screenshot);
    sender_finish(&run.sender);
    return run.status;
}
