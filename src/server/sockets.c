#include "sockets.h"

#include <sys/socket.h>
#include <unistd.h>

static void close_one(struct sockets *sockets, struct connection *connection)
{
    struct connection **link = &sockets->newest;
    int fd = connection->watch.fd;
    while (*link != connection)
        link = &(*link)->older;
    *link = connection->older;
    connection_destroy(connection);
    close(fd);
}

void sockets_close_all(struct sockets *sockets)
{
    while (sockets->newest)
        close_one(sockets, sockets->newest);
}

/* Hurries the oldest closed connection if more than `allowed` are keeping time. */
static bool hurry_past(struct sockets *sockets, size_t allowed)
{
    struct connection *oldest = NULL;
    size_t count = 0;
    for (struct connection *each = sockets->newest; each; each = each->older) {
        oldest = each->peer == PEER_CLOSED ? each : oldest;
        count += each->peer == PEER_CLOSED;
    }
    if (count <= allowed)
        return false;
    connection_set_peer(oldest, PEER_HURRIED);
    /* Its turn comes now, so that closed connections cannot arrive faster than they are ended. */
    connection_take_turn(oldest);
    return true;
}

bool sockets_hurry_oldest(struct sockets *sockets)
{
    return hurry_past(sockets, 0);
}

static void had_turn(void *data, struct connection *connection, bool has_ended)
{
    struct sockets *sockets = data;
    sockets->has_drawn |= connection->client.has_drawn;
    if (has_ended)
        close_one(sockets, connection);
    else if (connection->peer == PEER_CLOSED && sockets->shared->counters.closed > UNHURRIED_LIMIT)
        hurry_past(sockets, UNHURRIED_LIMIT);
    if (!sockets->newest)
        scratch_release(&sockets->shared->scratch);
}

static void check_peers(const struct sockets *sockets)
{
    for (struct connection *each = sockets->newest; each; each = each->older)
        connection_check_peer(each);
}

/* The client's process ID, or 0 if it is not known, as for a client in another container. */
static pid_t process_of(const struct connection *connection)
{
    struct ucred peer = {0};
    getsockopt(connection->watch.fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
    return peer.pid;
}

/* Only the process's last connection: older ones may be from a process that had the same ID. */
static void cancel_last_of_process(struct sockets *sockets, const struct connection *sender)
{
    pid_t process = process_of(sender);
    struct connection *last = process ? sender->older : NULL;
    while (last && process_of(last) != process)
        last = last->older;
    if (last && last->peer != PEER_OPEN)
        close_one(sockets, last);
}

/*
 * If the sender of `cancel` has already closed, its script may have gone on to send new drawing on
 * later connections. So only connections older than a closed sender are dropped.
 */
void sockets_cancel_closed(struct sockets *sockets, struct connection *sender, bool only_own)
{
    check_peers(sockets);
    if (only_own) {
        cancel_last_of_process(sockets, sender);
        return;
    }
    struct connection *first = sender->peer == PEER_OPEN ? sockets->newest : sender->older;
    for (struct connection *each = first, *next; each; each = next) {
        next = each->older;
        if (each->peer != PEER_OPEN)
            close_one(sockets, each);
    }
}

static void sent_cancel(void *sockets, struct connection *sender, bool only_own)
{
    sockets_cancel_closed(sockets, sender, only_own);
}

static size_t open_count(const struct sockets *sockets)
{
    return sockets->shared->counters.clients - sockets->shared->counters.closed;
}

bool sockets_admit(struct sockets *sockets, int fd, struct problem *problem)
{
    struct counters *counters = &sockets->shared->counters;
    if (counters->closed > UNHURRIED_LIMIT)
        hurry_past(sockets, UNHURRIED_LIMIT);
    /* Either limit may turn on hang-ups that the loop has not reported yet. */
    if (open_count(sockets) >= OPEN_LIMIT || counters->clients >= CLOSED_LIMIT)
        check_peers(sockets);
    if (open_count(sockets) >= OPEN_LIMIT)
        return problem_set(problem,
                           "the daemon is at its limit of %d clients; close one and try again",
                           OPEN_LIMIT);
    struct connection *connection =
        connection_create(sockets->shared, sockets->scheduler, fd, true,
                          (struct connection_owner){had_turn, sent_cancel, NULL, sockets});
    if (!connection)
        return problem_out_of_memory(problem);
    connection->may_only_cancel = counters->closed >= CLOSED_LIMIT;
    connection->older = sockets->newest;
    sockets->newest = connection;
    counters->connections++;
    connection_take_turn(connection);
    return true;
}

bool sockets_tell(struct sockets *sockets, const struct news *news)
{
    bool is_taken = false;
    for (struct connection *each = sockets->newest; each; each = each->older)
        is_taken |= connection_tell(each, news);
    return is_taken;
}
