#include "script.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "waits.h"

enum {
    LOGGED_ERRORS = 20,
    OPEN_FLAGS = O_RDONLY | O_CLOEXEC | O_NOCTTY,
};

/*
 * A terminal is opened anew, as the log and the shell share its flags. Other input may not open
 * again: a socket, another user's pipe under sudo, a FIFO whose writer has finished.
 */
static int open_standard_input(void)
{
    int fd = isatty(STDIN_FILENO) ? open("/dev/stdin", OPEN_FLAGS) : -1;
    return fd >= 0 ? fd : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
}

static int open_script(const char *path)
{
    struct stat file;
    int fd = strcmp(path, "-") == 0 ? open_standard_input() : open(path, OPEN_FLAGS);
    if (fd >= 0 && fstat(fd, &file) == 0 && S_ISDIR(file.st_mode)) {
        close(fd);
        errno = EISDIR;
        return -1;
    }
    return fd;
}

static void log_error(void *data, uint64_t line_number, const struct problem *problem)
{
    struct script *script = data;
    if (++script->errors <= LOGGED_ERRORS)
        log_line("%s:%" PRIu64 ": %s", script->path, line_number, problem->message);
}

static void had_turn(void *data, struct connection *connection, bool has_ended)
{
    struct script *script = data;
    if (has_ended || !(connection->task.is_queued || connection->client.wait.is_own_work))
        script->owner.paused(script->owner.data);
    if (!has_ended)
        return;
    script_stop(script);
    if (script->errors > LOGGED_ERRORS) {
        log_line("%s: %" PRIu64 " more errors; 'kmsdraw -f' lists them all", script->path,
                 script->errors - LOGGED_ERRORS);
    }
    script->owner.finished(script->owner.data, script->errors == 0);
}

static void sent_cancel(void *data, struct connection *connection, bool only_own)
{
    struct script *script = data;
    script->owner.sent_cancel(script->owner.data, connection, only_own);
}

bool script_start(struct script *script, const char *path, struct problem *problem)
{
    int fd = open_script(path);
    if (fd < 0)
        return problem_set(problem, "cannot read the script %s: %s; check --script", path,
                           strerror(errno));
    script->path = path;
    script->errors = 0;
    script->file_flags = fcntl(fd, F_GETFL);
    script->connection =
        connection_create(script->shared, script->scheduler, fd, false,
                          (struct connection_owner){had_turn, sent_cancel, log_error, script});
    if (!script->connection) {
        close(fd);
        return problem_out_of_memory(problem);
    }
    /* Not when opening, or a FIFO whose writer is slow to start would look empty. */
    fcntl(fd, F_SETFL, O_NONBLOCK);
    script->connection->client.wait = wait_for_monitor(script->shared->display);
    scheduler_wake(script->scheduler, &script->connection->task);
    return true;
}

void script_stop(struct script *script)
{
    struct connection *connection = script->connection;
    if (!connection)
        return;
    int fd = connection->watch.fd;
    script->connection = NULL;
    connection_destroy(connection);
    fcntl(fd, F_SETFL, script->file_flags);
    close(fd);
}

bool script_can_run_again(const struct script *script)
{
    struct stat file;
    return script->path && strcmp(script->path, "-") != 0 && stat(script->path, &file) == 0 &&
           S_ISREG(file.st_mode);
}
