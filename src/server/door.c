/* Admits connections, and turns away with a reason those that cannot be served. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/client.h"

enum {
    CLIENT_LIMIT = 256,
    /* Those that have closed but whose commands are still running do not keep others out. */
    DEPARTED_LIMIT = 256,
};

#define RETRY (100 * MILLISECOND)
#define LINGER SECOND

struct door {
    struct server *server;
    struct watch watch;
    bool watching;
    struct timer retry;
    /*
     * A descriptor held back so that there is one to refuse with. For a while after a refusal it
     * is the refused socket, since socat gives up without reading if its first write fails.
     */
    int spare;
    struct timer linger;
};

static void renew_spare(void *data)
{
    struct door *door = data;
    if (door->spare >= 0)
        close(door->spare);
    door->spare = fcntl(door->watch.fd, F_DUPFD_CLOEXEC, 0);
}

static void refuse(struct door *door, int fd, const char *reason)
{
    char line[sizeof(struct problem) + 16];
    int length = snprintf(line, sizeof line, "error 0: %s\n", reason);
    send(fd, line, (size_t)length, MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
    if (door->spare >= 0)
        close(door->spare);
    door->spare = fd;
    loop_arm(door->server->loop, &door->linger, loop_now() + LINGER);
}

static int accept_one(const struct door *door)
{
    return accept4(door->watch.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
}

static size_t count_clients(const struct server *server, bool departed)
{
    size_t count = 0;
    for (const struct client *client = server->clients; client; client = client->next)
        count += !client->script && client->departed == departed;
    return count;
}

/* Returns whether there was one. The oldest is last in the list. */
static bool hurry_oldest_departed(struct server *server)
{
    struct client *oldest = NULL;
    for (struct client *client = server->clients; client; client = client->next)
        oldest = client->departed ? client : oldest;
    if (oldest) {
        oldest->hurried = true;
        client_wake(oldest);
    }
    return oldest != NULL;
}

/* The socket stays readable, so going on watching it would spin. */
static void pause_door(struct door *door)
{
    if (door->watching)
        loop_unwatch(door->server->loop, &door->watch);
    door->watching = false;
    loop_arm(door->server->loop, &door->retry, loop_now() + RETRY);
}

static void accept_failed(struct door *door)
{
    if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED)
        return;
    if ((errno == EMFILE || errno == ENFILE) && door->spare >= 0 &&
        !hurry_oldest_departed(door->server)) {
        close(door->spare);
        door->spare = -1;
        int fd = accept_one(door);
        if (fd >= 0) {
            refuse(door, fd,
                   "the daemon is out of file descriptors; close some clients, or raise its ulimit "
                   "-n");
            return;
        }
        renew_spare(door);
    }
    pause_door(door);
}

static void knocked(void *data, uint32_t events)
{
    struct door *door = data;
    struct server *server = door->server;
    struct problem problem;
    (void)events;
    if (count_clients(server, true) >= DEPARTED_LIMIT) {
        hurry_oldest_departed(server);
        pause_door(door);
        return;
    }
    int fd = accept_one(door);
    if (fd < 0) {
        accept_failed(door);
    } else if (count_clients(server, false) >= CLIENT_LIMIT) {
        problem_set(&problem, "the daemon is at its limit of %d clients; close one and try again",
                    CLIENT_LIMIT);
        refuse(door, fd, problem.message);
    } else if (!client_create(server, fd, NULL)) {
        problem_out_of_memory(&problem);
        refuse(door, fd, problem.message);
    } else {
        server->counters.connections++;
    }
}

/* Clients come after the start-up script, unless it stops to wait for something. */
static bool script_goes_first(const struct server *server)
{
    for (const struct client *client = server->clients; client; client = client->next) {
        if (client->script)
            return client->runnable;
    }
    return false;
}

void door_review(struct server *server)
{
    struct door *door = server->door;
    if (!door || door->watching || (server->counters.connections == 0 && script_goes_first(server)))
        return;
    door->watching = loop_watch(server->loop, &door->watch, EPOLLIN);
    if (!door->watching)
        pause_door(door);
}

static void retry(void *data)
{
    door_review(data);
}

bool server_accept_on(struct server *server, int socket, struct problem *problem)
{
    struct door *door = malloc(sizeof *door);
    if (!door)
        return problem_out_of_memory(problem);
    *door = (struct door){.server = server,
                          .watch = {socket, knocked, door},
                          .spare = -1,
                          .retry = {.fire = retry, .data = server},
                          .linger = {.fire = renew_spare, .data = door}};
    fcntl(socket, F_SETFL, O_NONBLOCK);
    renew_spare(door);
    server->door = door;
    loop_arm(server->loop, &door->retry, 0);
    return true;
}

void door_destroy(struct door *door)
{
    struct loop *loop = door->server->loop;
    loop_disarm(loop, &door->linger);
    loop_disarm(loop, &door->retry);
    if (door->watching)
        loop_unwatch(loop, &door->watch);
    if (door->spare >= 0)
        close(door->spare);
    free(door);
}
