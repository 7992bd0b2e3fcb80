/*
 * What a client has not read yet. Answers, errors and events each have a limit.
 *
 * - At the limit of answers, the next query waits. None is ever dropped.
 * - At the limit of errors, the next command waits, but only while the client is seen to read.
 *   Otherwise further errors are dropped, so that a sender which never reads is not stalled.
 * - Events cannot wait, so at their limit they are dropped.
 */
#pragma once

#include "reply_queue.h"

enum {
    UNREAD_LIMIT = 1 << 20,
    ALL_UNREAD_LIMIT = 256 << 20,
};

/* Set the first three, and zero the rest. */
struct outbox {
    struct reply_queue queue;
    int fd;
    bool blocks; /* flushing waits until all is written */

    bool has_no_reader, has_been_read;
    uint64_t full_since; /* when the descriptor last took anything, if it is now full; else 0 */
};

bool outbox_takes(const struct outbox *outbox, enum reply_kind kind);
/* The time from which a client that has read nothing more is taken never to read. */
uint64_t outbox_patience_end(const struct outbox *outbox);

/* False when memory runs out. */
bool outbox_add_answer(struct outbox *outbox, struct text answer);
/* An error or an event. False if it was dropped. */
bool outbox_add_notice(struct outbox *outbox, enum reply_kind kind, const char *line);

/*
 * Writes what the descriptor will take. True if it stopped short, to let other clients run. If
 * nobody can read the descriptor any more, all replies are discarded.
 */
bool outbox_flush(struct outbox *outbox);
