#include "memory.h"

#include <stdlib.h>

#include "base/log.h"
#include "invocation.h"

void exit_out_of_memory(void)
{
    log_line("out of memory");
    exit(EXIT_USAGE_OR_NO_DAEMON);
}

char *reserve_or_exit(struct buffer *buffer, size_t size)
{
    char *room = buffer_reserve(buffer, size);
    if (!room)
        exit_out_of_memory();
    return room;
}

void append_or_exit(struct buffer *buffer, const void *bytes, size_t size)
{
    if (!buffer_append(buffer, bytes, size))
        exit_out_of_memory();
}
