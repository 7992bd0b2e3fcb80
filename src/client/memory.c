#include "memory.h"

#include <stdlib.h>

#include "base/log.h"
#include "invocation.h"

void exit_out_of_memory(void)
{
    log_line("out of memory");
    exit(EXIT_USAGE_OR_NO_DAEMON);
}

void *allocated_or_exit(void *memory)
{
    if (!memory)
        exit_out_of_memory();
    return memory;
}

char *reserve_or_exit(struct buffer *buffer, size_t size)
{
    return allocated_or_exit(buffer_reserve(buffer, size));
}

void append_or_exit(struct buffer *buffer, const void *bytes, size_t size)
{
    if (!buffer_append(buffer, bytes, size))
        exit_out_of_memory();
}
