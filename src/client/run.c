#include "run.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/reader.h"
#include "base/utf8.h"
#include "replies.h"

enum {
    READ_SIZE = 64 * 1024,
};

struct run {
    struct connection *connection;
    const struct job *job;
    struct reader reader;
    unsigned long long script_lines, command_lines;
    bool has_quit;
    bool synced;         /* the last reply could be the answer to our closing query */
    struct buffer image; /* held back, as only the last one is the picture to save */
    int status;
};

static void report(struct run *run, unsigned long long line, const char *message)
{
    char name[256];
    if (line == 0 || line > run->script_lines + run->command_lines) {
        log_line("%s", message);
        run->status = line == 0 ? EXIT_USAGE_OR_NO_DAEMON : EXIT_COMMAND_FAILED;
        return;
    }
    bool in_script = line <= run->script_lines;
    const char *source = in_script ? run->job->script_name : "argument";
    utf8_escape(name, sizeof name, source, strlen(source));
    fprintf(stderr, "%s:%llu: %s\n", name, in_script ? line : line - run->script_lines, message);
    run->status = EXIT_COMMAND_FAILED;
}

static size_t skip_separators(struct text line, size_t at)
{
    while (at < line.length &&
           (strchr(" \t,", line.bytes[at]) || (unsigned char)line.bytes[at] >= 0x80))
        at++;
    return at;
}

/* The daemon would close before our own last commands, so a `quit` ends the sending instead. */
static bool is_quit(struct text line)
{
    size_t start = skip_separators(line, 0);
    if (line.length - start < 4 || strncasecmp(line.bytes + start, "quit", 4) != 0)
        return false;
    size_t rest = skip_separators(line, start + 4);
    return rest == line.length || (rest > start + 4 && line.bytes[rest] == '#');
}

static void send_line(struct run *run, struct text line)
{
    run->has_quit = is_quit(line);
    connection_send(run->connection, line.bytes, run->has_quit ? 0 : line.length);
    connection_send(run->connection, "\n", 1);
}

static void send_the_rest(struct run *run)
{
    for (char **command = run->job->commands; *command && !run->has_quit; command++) {
        send_line(run, (struct text){*command, strlen(*command)});
        run->command_lines++;
    }
    connection_printf(run->connection, "%s%s",
                      run->has_quit || run->job->picture_path ? "unsubscribe\n" : "",
                      run->job->picture_path ? "sync\nscreenshot\n" : "sync\n");
    run->connection->finishing = true;
}

static void send_script_lines(struct run *run)
{
    struct text line;
    for (enum line_status status;
         !run->has_quit && (status = reader_peek(&run->reader, &line)) != LINE_NONE;) {
        run->script_lines++;
        send_line(run, status == LINE_READY ? line : (struct text){"", 0});
        if (status != LINE_READY)
            report(run, run->script_lines, reader_skip_reason(status));
        reader_take(&run->reader);
    }
}

static void read_script(struct run *run)
{
    size_t size = READ_SIZE;
    char *room = reader_reserve(&run->reader, &size);
    ssize_t count = room ? read(run->job->script_fd, room, size) : -1;
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count < 0) {
        log_line("cannot read %s: %s", run->job->script_name, strerror(errno));
        run->status = EXIT_USAGE_OR_NO_DAEMON;
    } else {
        reader_commit(&run->reader, (size_t)count);
        send_script_lines(run);
    }
    if (count <= 0 || run->has_quit)
        send_the_rest(run);
}

static void print_held_image(struct run *run)
{
    if (buffer_length(&run->image) > 0)
        fwrite(buffer_data(&run->image), 1, buffer_length(&run->image), stdout);
    buffer_release(&run->image);
}

static void take_reply(struct run *run, const struct reply *reply)
{
    print_held_image(run);
    if (reply->kind != REPLY_EVENT)
        run->synced = reply->kind == REPLY_IMAGE || (reply->kind == REPLY_OK && reply->length == 0);
    if (reply->kind == REPLY_ERROR) {
        fflush(stdout);
        report(run, reply->line, reply->text);
        run->synced = reply->line == 0 || reply->line > run->script_lines + run->command_lines;
    } else if (reply->kind != REPLY_IMAGE) {
        if (reply->length > 0)
            puts(reply->text);
    } else if (!run->job->picture_path) {
        fwrite(reply->text, 1, reply->length, stdout);
    } else if (!buffer_append(&run->image, reply->text, reply->length)) {
        report(run, 0, "out of memory for the picture");
    }
}

static void conclude(struct run *run)
{
    struct problem problem;
    if (run->status == EXIT_USAGE_OR_NO_DAEMON)
        return;
    if (!run->connection->finishing || run->connection->broken || !run->synced)
        report(run, 0, "the daemon stopped before it had run every command; see its log");
    else if (buffer_length(&run->image) > 0 &&
             !file_write(run->job->picture_path, &run->image, &problem))
        report(run, 0, problem.message);
}

int run_job(struct connection *connection, const struct job *job)
{
    struct run run = {.connection = connection, .job = job};
    if (!job->script_name)
        send_the_rest(&run);
    while (!connection->closed) {
        bool wants_script =
            !connection->finishing && buffer_length(&connection->outgoing) < READ_SIZE;
        if (connection_exchange(connection, wants_script ? job->script_fd : -1))
            read_script(&run);
        for (struct reply reply; reply_take(connection, &reply);)
            take_reply(&run, &reply);
        if (fflush(stdout) != 0 || ferror(stdout)) {
            log_line("cannot write the replies: %s", strerror(errno));
            run.status = EXIT_USAGE_OR_NO_DAEMON;
            break;
        }
    }
    conclude(&run);
    buffer_release(&run.image);
    reader_finish(&run.reader);
    return run.status;
}
