#include "probe.h"

#include <poll.h>

#include "base/loop.h"
#include "base/socket_path.h"
#include "replies.h"

enum {
    RETRY_MILLISECONDS = 10,
    /* A daemon that has been found gets so long to answer, however little of the wait is left. */
    LEAST_MILLISECONDS = 1000,
};

static bool answers_by(const char *path, uint64_t deadline, struct problem *problem)
{
    struct connection connection;
    struct reply reply;
    if (!connection_open(&connection, path, problem))
        return false;
    uint64_t now = loop_now();
    int left = deadline > now ? (int)((deadline - now) / MILLISECOND) : 0;
    connection_printf(&connection, "info\n");
    connection_exchange(&connection, -1);
    bool answers = (buffer_length(&connection.incoming) > 0 ||
                    poll(&(struct pollfd){connection.fd, POLLIN, 0}, 1,
                         left > LEAST_MILLISECONDS ? left : LEAST_MILLISECONDS) > 0) &&
                   reply_await(&connection, &reply);
    connection_close(&connection);
    return answers ||
           problem_set(problem, "no daemon answers, though its socket is there; see its log");
}

bool probe_wait(const char *path, double seconds, struct problem *problem)
{
    uint64_t deadline = loop_now() + (uint64_t)(seconds * (double)SECOND);
    /* The usual fallback to other sockets would end the wait at once, on another daemon's screen.
     */
    path = path ? path : socket_path_from_environment();
    while (!answers_by(path, deadline, problem)) {
        if (loop_now() >= deadline)
            return false;
        poll(NULL, 0, RETRY_MILLISECONDS);
    }
    return true;
}

bool probe_command(const char *path, const char *command, const char *use, struct problem *problem)
{
    struct connection connection;
    struct reply reply;
    if (!connection_open(&connection, path, problem))
        return false;
    connection_printf(&connection, "help %s\n", command);
    bool answers = reply_await(&connection, &reply);
    connection_close(&connection);
    if (!answers)
        return problem_set(problem, "the daemon stopped before it had answered; see its log");
    /* A refusal of the whole connection is left for the real one to meet. */
    return reply.kind != REPLY_ERROR || reply.line == 0 ||
           problem_set(problem, "the running kmsdrawd is too old for %s; restart or upgrade it",
                       use);
}
