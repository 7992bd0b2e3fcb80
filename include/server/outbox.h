/*
 * What a client has not read yet. Answers to queries are never dropped: past the limit, queries
 * wait. Notices (errors and events) past the limit are dropped, so a write-only sender never
 * stalls.
 */
#pragma once

#include "base/buffer.h"

enum {
    UNREAD_LIMIT = 1 << 20,
};

struct outbox {
    struct buffer bytes;
    size_t notice_bytes; /* at most this many of them are notices */
    bool has_no_reader;
};

/* Keeps a little room in hand, for saying that memory has run out. False if it already has. */
bool outbox_init(struct outbox *outbox);
void outbox_finish(struct outbox *outbox);

bool outbox_takes_answers(const struct outbox *outbox);
/* Takes over the buffer's memory where that saves a copy. False when memory runs out. */
bool outbox_add_file(struct outbox *outbox, struct buffer *file);
/* Adds a line. False if it was dropped. */
bool outbox_add_notice(struct outbox *outbox, const char *line);

/* Writes what the descriptor will take. If nobody can read it any more, all is discarded. */
void outbox_flush(struct outbox *outbox, int fd);
