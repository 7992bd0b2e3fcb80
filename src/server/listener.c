#include "listener.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "scheduler.h"

#define RETRY (100 * MILLISECOND)
#define LINGER SECOND

struct listener {
    struct loop *loop;
    struct listener_owner owner;
    struct watch watch;
    bool is_watching;
    struct timer retry;
    /*
     * A descriptor held back so that there is one to refuse with. For a while after a refusal it
     * is the refused socket, since socat gives up without reading if its first write fails.
     */
    int spare;
    struct timer linger;
};

static void replace_spare(struct listener *listener, int fd)
{
    if (listener->spare >= 0)
        close(listener->spare);
    listener->spare = fd;
}

static void renew_spare(void *data)
{
    struct listener *listener = data;
    replace_spare(listener, -1);
    listener->spare = fcntl(listener->watch.fd, F_DUPFD_CLOEXEC, 0);
}

static void refuse(struct listener *listener, int fd, const char *reason)
{
    char line[sizeof(struct problem) + 16];
    int length = snprintf(line, sizeof line, "error 0: %s\n", reason);
    send(fd, line, (size_t)length, MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
    replace_spare(listener, fd);
    loop_arm(listener->loop, &listener->linger, loop_now() + LINGER);
}

static int accept_one(const struct listener *listener)
{
    return accept4(listener->watch.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
}

/* The listening socket stays readable, so the loop would spin if it went on watching. */
static void pause_for_a_while(struct listener *listener)
{
    if (listener->is_watching)
        loop_unwatch(listener->loop, &listener->watch);
    listener->is_watching = false;
    loop_arm(listener->loop, &listener->retry, loop_now() + RETRY);
}

static void accept_failed(struct listener *listener)
{
    bool lacks_descriptors = errno == EMFILE || errno == ENFILE;
    if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED ||
        (lacks_descriptors && listener->owner.make_room(listener->owner.data)))
        return;
    if (lacks_descriptors && listener->spare >= 0) {
        replace_spare(listener, -1);
        int fd = accept_one(listener);
        if (fd >= 0) {
            refuse(listener, fd,
                   "the daemon is out of file descriptors; close some clients, or raise its ulimit "
                   "-n");
            return;
        }
        renew_spare(listener);
    }
    pause_for_a_while(listener);
}

static void accept_for_a_turn(void *data, uint32_t events)
{
    struct listener *listener = data;
    struct problem problem;
    uint64_t end = loop_now() + TURN;
    int fd = accept_one(listener);
    (void)events;
    /* A later failure may only mean that nobody else is waiting. */
    if (fd < 0)
        accept_failed(listener);
    for (; fd >= 0; fd = loop_now() < end ? accept_one(listener) : -1) {
        if (!listener->owner.admit(listener->owner.data, fd, &problem))
            refuse(listener, fd, problem.message);
    }
}

void listener_start(struct listener *listener)
{
    if (listener->is_watching)
        return;
    listener->is_watching = loop_watch(listener->loop, &listener->watch, EPOLLIN);
    if (!listener->is_watching)
        pause_for_a_while(listener);
}

static void retry(void *listener)
{
    listener_start(listener);
}

struct listener *listener_create(struct loop *loop, int socket, struct listener_owner owner)
{
    struct listener *listener = malloc(sizeof *listener);
    if (!listener)
        return NULL;
    *listener = (struct listener){.loop = loop,
                                  .owner = owner,
                                  .watch = {socket, accept_for_a_turn, listener},
                                  .spare = -1,
                                  .retry = {.fire = retry, .data = listener},
                                  .linger = {.fire = renew_spare, .data = listener}};
    fcntl(socket, F_SETFL, O_NONBLOCK);
    renew_spare(listener);
    return listener;
}

void listener_destroy(struct listener *listener)
{
    if (!listener)
        return;
    loop_disarm(listener->loop, &listener->linger);
    loop_disarm(listener->loop, &listener->retry);
    if (listener->is_watching)
        loop_unwatch(listener->loop, &listener->watch);
    replace_spare(listener, -1);
    free(listener);
}
