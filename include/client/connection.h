/* A client's connection. It reads while it writes, so neither side can wait on the other. */
#pragma once

#include "base/buffer.h"

enum {
    EXIT_COMMAND_FAILED = 1,
    EXIT_USAGE_OR_NO_DAEMON = 2,
};

struct connection {
    int fd;
    struct buffer outgoing, incoming;
    size_t reply_size; /* of the reply last given out */
    bool finishing;    /* end our input once all of it is sent */
    bool closed;       /* the daemon has closed its side */
    bool broken;       /* and did so before reading everything */
};

enum reply_kind {
    REPLY_OK,    /* text is what follows "ok", and may be empty */
    REPLY_ITEM,  /* a line of a list */
    REPLY_EVENT, /* text is the whole line */
    REPLY_ERROR, /* text is the message; line is 0 if the connection was refused */
    REPLY_IMAGE, /* text is the file's bytes */
};

/* Lasts until the next call on the connection. Text other than an image is terminated. */
struct reply {
    enum reply_kind kind;
    const char *text;
    size_t length;
    unsigned long long line;
};

/* With a NULL path, tries $KMSDRAW_SOCKET, the user's socket and the system's. */
bool connection_open(struct connection *connection, const char *path, struct problem *problem);
void connection_close(struct connection *connection);

/* Queues text, with its own line ends. Exits if memory runs out. */
void connection_send(struct connection *connection, const char *bytes, size_t size);
void connection_printf(struct connection *connection, const char *format, ...) PRINTF_LIKE(2);

/* Gives a reply that has already arrived whole, if there is one. */
bool connection_take_reply(struct connection *connection, struct reply *reply);
/* Sends and receives until there is a reply. False once the daemon has closed. */
bool connection_await_reply(struct connection *connection, struct reply *reply);

/* Waits for one round of sending or receiving. Returns whether `other_fd` (or -1) is readable. */
bool connection_exchange(struct connection *connection, int other_fd);
