/*
 * Sends an invocation between the client's own first and last commands, and knows which queries are
 * still unanswered. The last command is a query, so once none is, every command has run.
 */
#pragma once

#include "connection.h"
#include "script.h"
#include "show/upload.h"

enum sender_state {
    SENDING,
    SENT_ALL,
    GAVE_UP, /* with no last commands */
};

struct sender {
    struct connection *connection;
    struct script script;
    struct upload *upload; /* NULL for none */
    uint64_t image_line;   /* of the upload, once it has begun */
    uint64_t first_lines;  /* ours, before the script's */
    uint64_t lines;        /* of the connection so far */
    struct buffer queries; /* the unanswered ones' lines, as uint64_t */
    enum sender_state state;
    bool could_not_read;
};

void sender_start(struct sender *sender, struct connection *connection,
                  const struct invocation *invocation, struct upload *upload);
void sender_finish(struct sender *sender);

/* Queues what it can. Returns a descriptor for which it waits, or -1. */
int sender_fill(struct sender *sender);
/* For when that descriptor is readable. */
void sender_read(struct sender *sender);

void sender_note_answer(struct sender *sender);
void sender_note_error(struct sender *sender, uint64_t line);
bool sender_is_answered(const struct sender *sender);
