#include "connection.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/log.h"
#include "base/socket_path.h"
#include "memory.h"

enum {
    READ_SIZE = 64 * 1024,
    WIDE_SIZE = 1024 * 1024,
};

/* Returns a descriptor, or -1 with the path and its fault added to the problem. */
static int connect_to(const char *path, struct sockaddr_un *address, struct problem *problem,
                      bool *denied)
{
    struct problem bad_path;
    if (!socket_address(path, address, &bad_path)) {
        problem_append(problem, " %s;", bad_path.message);
        return -1;
    }
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && connect(fd, (const struct sockaddr *)address, sizeof *address) == 0)
        return fd;
    *denied |= errno == EACCES;
    problem_append(problem, " %s: %s;", path, strerror(errno));
    if (fd >= 0)
        close(fd);
    return -1;
}

bool connection_open(struct connection *connection, const char *path, struct problem *problem)
{
    const char *chosen = path ? path : socket_path_from_environment();
    const char *places[] = {chosen, socket_path_of_user(), SYSTEM_SOCKET_PATH};
    bool denied = false;
    *connection = (struct connection){.fd = -1};
    problem_set(problem, "no daemon answers:");
    for (size_t i = 0; i < (path ? 1 : sizeof places / sizeof *places); i++) {
        if (!places[i] ||
            (connection->fd = connect_to(places[i], &connection->address, problem, &denied)) < 0)
            continue;
        if (i > 0 && chosen)
            log_line("no daemon answers on $KMSDRAW_SOCKET; using %s", places[i]);
        return true;
    }
    return problem_append(problem, denied ? " join the socket's group, or run as its owner"
                                          : " start kmsdrawd, or name its socket with -s");
}

void connection_close(struct connection *connection)
{
    buffer_release(&connection->outgoing);
    buffer_release(&connection->incoming);
    close(connection->fd);
}

void connection_widen(struct connection *connection)
{
    setsockopt(connection->fd, SOL_SOCKET, SO_SNDBUF, &(int){WIDE_SIZE}, sizeof(int));
}

void connection_send(struct connection *connection, const char *bytes, size_t size)
{
    append_or_exit(&connection->outgoing, bytes, size);
}

void connection_printf(struct connection *connection, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = reserve_or_exit(&connection->outgoing, size + 1);
    va_start(arguments, format);
    vsnprintf(room, size + 1, format, arguments);
    va_end(arguments);
    buffer_commit(&connection->outgoing, size);
}

static void send_some(struct connection *connection)
{
    struct buffer *outgoing = &connection->outgoing;
    ssize_t sent = send(connection->fd, buffer_data(outgoing), buffer_length(outgoing),
                        MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent >= 0)
        buffer_consume(outgoing, (size_t)sent);
    else if (errno != EAGAIN && errno != EINTR)
        buffer_truncate(outgoing, 0);
}

static void receive_some(struct connection *connection)
{
    char *room = reserve_or_exit(&connection->incoming, READ_SIZE);
    ssize_t count = recv(connection->fd, room, READ_SIZE, MSG_DONTWAIT);
    if (count > 0)
        buffer_commit(&connection->incoming, (size_t)count);
    else if (count == 0 || (errno != EAGAIN && errno != EINTR))
        connection->closed = true;
}

bool connection_exchange(struct connection *connection, int other_fd)
{
    bool has_outgoing = buffer_length(&connection->outgoing) > 0;
    if (connection->finishing && !has_outgoing)
        shutdown(connection->fd, SHUT_WR);
    struct pollfd watched[] = {{connection->fd, (short)(POLLIN | (has_outgoing ? POLLOUT : 0)), 0},
                               {other_fd, POLLIN, 0}};
    if (poll(watched, 2, -1) < 0)
        return false;
    if (watched[0].revents & POLLOUT)
        send_some(connection);
    if (watched[0].revents & ~POLLOUT)
        receive_some(connection);
    return watched[1].revents != 0;
}
