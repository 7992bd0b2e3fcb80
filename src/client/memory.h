/* The client has nothing to save when memory runs out, so it ends. */
#pragma once

#include "base/buffer.h"

_Noreturn void exit_out_of_memory(void);
char *reserve_or_exit(struct buffer *buffer, size_t size);
/* Returns the result of an allocation, unless it is NULL. */
void *allocated_or_exit(void *memory);
void append_or_exit(struct buffer *buffer, const void *bytes, size_t size);
