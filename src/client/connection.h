/* A client's connection. It reads while it writes, so neither side can wait on the other. */
#pragma once

#include <sys/un.h>

#include "base/buffer.h"
#include "invocation.h"

struct connection {
    int fd;
    struct sockaddr_un address; /* the daemon's */
    struct buffer outgoing, incoming;
    size_t reply_size; /* of the reply last given out */
    bool finishing;    /* end our input once all of it is sent */
    bool closed;       /* the daemon has closed its side */
};

/* With a NULL path, tries $KMSDRAW_SOCKET, the user's socket and the system's. */
bool connection_open(struct connection *connection, const char *path, struct problem *problem);
void connection_close(struct connection *connection);
/* Enlarges the socket's buffer, so that a large file takes fewer wake-ups. */
void connection_widen(struct connection *connection);

/* Queues text, with its own line ends. Exits if memory runs out. */
void connection_send(struct connection *connection, const char *bytes, size_t size);
void connection_printf(struct connection *connection, const char *format, ...) PRINTF_LIKE(2);

/* Waits for one round of sending or receiving. Returns whether `other_fd` (or -1) is readable. */
bool connection_exchange(struct connection *connection, int other_fd);
