#include "server/outbox.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    ROOM_IN_HAND = 1024,
    ROOM_WORTH_FREEING = 16 * ROOM_IN_HAND,
};

bool outbox_init(struct outbox *outbox)
{
    return buffer_reserve(&outbox->bytes, ROOM_IN_HAND) != NULL;
}

void outbox_finish(struct outbox *outbox)
{
    buffer_release(&outbox->bytes);
}

bool outbox_takes_answers(const struct outbox *outbox)
{
    return buffer_length(&outbox->bytes) - outbox->notice_bytes < UNREAD_LIMIT;
}

bool outbox_add_file(struct outbox *outbox, struct buffer *file)
{
    if (buffer_length(&outbox->bytes) > 0)
        return buffer_append(&outbox->bytes, buffer_data(file), buffer_length(file));
    struct buffer empty = outbox->bytes;
    outbox->bytes = *file;
    *file = empty;
    return true;
}

bool outbox_add_notice(struct outbox *outbox, const char *line)
{
    size_t size = strlen(line);
    if (outbox->has_no_reader || outbox->notice_bytes + size > UNREAD_LIMIT ||
        !buffer_append(&outbox->bytes, line, size))
        return false;
    outbox->notice_bytes += size;
    return true;
}

void outbox_flush(struct outbox *outbox, int fd)
{
    struct buffer *bytes = &outbox->bytes;
    while (buffer_length(bytes) > 0 && !outbox->has_no_reader) {
        ssize_t written = write(fd, buffer_data(bytes), buffer_length(bytes));
        if (written >= 0)
            buffer_consume(bytes, (size_t)written);
        else if (errno == EAGAIN)
            break;
        else
            outbox->has_no_reader = errno != EINTR;
    }
    if (outbox->has_no_reader)
        buffer_consume(bytes, buffer_length(bytes));
    if (outbox->notice_bytes > buffer_length(bytes))
        outbox->notice_bytes = buffer_length(bytes);
    if (buffer_length(bytes) == 0 && bytes->capacity > ROOM_WORTH_FREEING) {
        outbox_finish(outbox);
        outbox_init(outbox);
    }
}
