/*
 * A queue of replies in separate blocks of memory, each freed as soon as it has been sent. What is
 * counted is therefore what is really held.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/reader.h"

enum reply_kind {
    REPLY_ANSWER,
    REPLY_ERROR,
    REPLY_EVENT,
    REPLY_KINDS,
};

struct reply_block;

/* Set `all_held` or leave it NULL, and zero the rest. */
struct reply_queue {
    size_t *all_held; /* the sum of `held` over several queues */
    size_t held;
    size_t bytes_of[REPLY_KINDS];
    struct reply_block *first, *last;
    struct reply_block *spare;
};

static inline bool reply_queue_is_empty(const struct reply_queue *queue)
{
    return queue->first == NULL;
}

/*
 * Keeps one spare block, for the reply that says that memory has run out. False if there is no
 * memory for it.
 */
bool reply_queue_reserve(struct reply_queue *queue);
void reply_queue_release(struct reply_queue *queue);

/* False, with nothing added, when memory runs out. */
bool reply_queue_append(struct reply_queue *queue, enum reply_kind kind, const void *bytes,
                        size_t size);
/* The same for a part of a file, in blocks that grow with it. */
bool reply_queue_append_file(struct reply_queue *queue, const void *bytes, size_t size);
/* Moves all of `from` to the end. */
void reply_queue_splice(struct reply_queue *queue, struct reply_queue *from);

/* The first bytes of a queue that is not empty. */
struct text reply_queue_front(const struct reply_queue *queue);
void reply_queue_consume(struct reply_queue *queue, size_t size);
