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
    struct upload upload;  /* the latest `show` */
    bool adds_frame;       /* round the picture that is being sent */
    uint64_t lines;        /* of the connection so far */
    uint64_t own_lines;    /* how many of those the client added, before any open upload */
    struct buffer queries; /* the unanswered ones' lines, as uint64_t */
    enum sender_state state;
    bool could_not_read;
};

void sender_start(struct sender *sender, struct connection *connection,
                  const struct invocation *invocation);
void sender_finish(struct sender *sender);

/* Queues what it can. Returns a descriptor for which it waits, or a negative number. */
int sender_fill(struct sender *sender);
/* For when that descriptor is readable. */
void sender_read(struct sender *sender);

void sender_note_answer(struct sender *sender);
void sender_note_error(struct sender *sender, uint64_t line);
bool sender_is_answered(const struct sender *sender);
