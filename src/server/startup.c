#include "startup.h"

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
    struct startup *startup = data;
    if (++startup->errors <= LOGGED_ERRORS)
        log_line("%s:%" PRIu64 ": %s", startup->path, line_number, problem->message);
}

static void had_turn(void *data, struct connection *connection, bool has_ended)
{
    struct startup *startup = data;
    if (has_ended || !(connection->task.is_queued || connection->client.wait.is_own_work))
        startup->owner.paused(startup->owner.data);
    if (!has_ended)
        return;
    startup_stop(startup);
    if (startup->errors > LOGGED_ERRORS) {
        log_line("%s: %" PRIu64 " more errors; 'kmsdraw -f' lists them all", startup->path,
                 startup->errors - LOGGED_ERRORS);
    }
    startup->owner.finished(startup->owner.data, startup->errors == 0);
}

static void sent_cancel(void *data, struct connection *connection, bool only_own)
{
    struct startup *startup = data;
    startup->owner.sent_cancel(startup->owner.data, connection, only_own);
}

bool startup_begin(struct startup *startup, const char *path, struct problem *problem)
{
    int fd = open_script(path);
    if (fd < 0)
        return problem_set(problem, "cannot read the script %s: %s; check --script", path,
                           strerror(errno));
    startup->path = path;
    startup->errors = 0;
    startup->file_flags = fcntl(fd, F_GETFL);
    startup->connection =
        connection_create(startup->shared, startup->scheduler, fd, false,
                          (struct connection_owner){had_turn, sent_cancel, log_error, startup});
    if (!startup->connection) {
        close(fd);
        return problem_out_of_memory(problem);
    }
    /* Not when opening, or a FIFO whose writer is slow to start would look empty. */
    fcntl(fd, F_SETFL, O_NONBLOCK);
    startup->connection->client.wait = wait_for_monitor(startup->shared->display);
    scheduler_wake(startup->scheduler, &startup->connection->task);
    return true;
}

void startup_stop(struct startup *startup)
{
    struct connection *connection = startup->connection;
    if (!connection)
        return;
    int fd = connection->watch.fd;
    startup->connection = NULL;
    connection_destroy(connection);
    fcntl(fd, F_SETFL, startup->file_flags);
    close(fd);
}

bool startup_can_run_again(const struct startup *startup)
{
    struct stat file;
    return startup->path && strcmp(startup->path, "-") != 0 && stat(startup->path, &file) == 0 &&
           S_ISREG(file.st_mode);
}
