/* Turns one connection's lines into pen changes, replies and requests. No I/O. */
#pragma once

#include "protocol/request.h"

/* All that `reset` restores. */
struct session {
    struct pen pen;
    struct point origin;
    size_t output; /* an index into the display's outputs */
    bool has_trail;
    struct trail trail;
};

struct session session_start(struct font *font);

/* Memory that the commands of all sessions use in turn. Zeroed, it is ready. */
struct scratch {
    struct buffer line, points;
    struct inked_line single_line;
};

void scratch_release(struct scratch *scratch);

struct command;

/* One line being run. The caller sets the first group. */
struct call {
    struct session *session;
    struct scratch *scratch;
    const struct surface *picture; /* the pen's output; NULL before the first monitor */
    struct buffer *reply;          /* NULL while the client has too much unread */
    struct problem *problem;
    void (*settle)(void *data); /* lands all earlier drawing, before a query reads pixels */
    void *settle_data;

    struct text line;
    struct words words;
    const struct command *command;
    struct request request;
};

/*
 * Parses a line, changes the session or appends to the reply, and leaves the rest in call->request.
 * After a failure, here or of the request, the caller restores the session and the reply.
 */
bool session_run(struct call *call, struct text line);
