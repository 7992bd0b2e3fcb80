/* Splits what a connection has received into replies. */
#pragma once

#include "connection.h"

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

/* Gives a reply that has already arrived whole, if there is one. */
bool reply_take(struct connection *connection, struct reply *reply);
/* Sends and receives until there is a reply. False once the daemon has closed. */
bool reply_await(struct connection *connection, struct reply *reply);
