/*
 * A queue of replies in separate chunks of memory, each freed as soon as it has been sent. What is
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

struct chunk;

/* Set `all_held` or leave it NULL, and zero the rest. */
struct chunks {
    size_t *all_held; /* the sum of `held` over several queues */
    size_t held;
    size_t bytes_of[REPLY_KINDS];
    struct chunk *first, *last;
    struct chunk *spare;
};

static inline bool chunks_are_empty(const struct chunks *chunks)
{
    return chunks->first == NULL;
}

/* Keeps one chunk in hand, for saying that memory has run out. False if it already has. */
bool chunks_reserve(struct chunks *chunks);
void chunks_release(struct chunks *chunks);

/* False, with nothing added, when memory runs out. */
bool chunks_append(struct chunks *chunks, enum reply_kind kind, const void *bytes, size_t size);
/* The same for a part of a file, in chunks that grow with it. */
bool chunks_append_file(struct chunks *chunks, const void *bytes, size_t size);
/* Moves all of `from` to the end. */
void chunks_splice(struct chunks *chunks, struct chunks *from);

/* The first bytes of a queue that is not empty. */
struct text chunks_front(const struct chunks *chunks);
void chunks_consume(struct chunks *chunks, size_t size);
