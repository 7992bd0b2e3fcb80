/* A queue of bytes that grows at the back and is consumed from the front. Zeroed, it is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/problem.h"

struct buffer {
    char *memory;
    size_t start, end, capacity;
};

static inline char *buffer_data(const struct buffer *buffer)
{
    return buffer->memory ? buffer->memory + buffer->start : NULL;
}

static inline size_t buffer_length(const struct buffer *buffer)
{
    return buffer->end - buffer->start;
}

/* Room for `size` more bytes, to be filled and then committed. NULL when memory runs out. */
char *buffer_reserve(struct buffer *buffer, size_t size);
void buffer_commit(struct buffer *buffer, size_t size);

/* These return false, with the buffer unchanged, when memory runs out. */
bool buffer_append(struct buffer *buffer, const void *bytes, size_t size);
bool buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

void buffer_consume(struct buffer *buffer, size_t size);
/* Keeps only the first `length` bytes. */
void buffer_truncate(struct buffer *buffer, size_t length);
/* Frees the memory and leaves the buffer empty and usable. */
void buffer_release(struct buffer *buffer);
