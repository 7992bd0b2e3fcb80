#include "outbox.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "base/loop.h"

enum {
    FLUSH_LIMIT = 1024 * 1024,
};

#define PATIENCE_WITH_STRANGER SECOND
#define PATIENCE_WITH_READER (10 * SECOND)

bool outbox_takes(const struct outbox *outbox, enum reply_kind kind)
{
    return outbox->queue.bytes_of[kind] < UNREAD_LIMIT;
}

uint64_t outbox_patience_end(const struct outbox *outbox)
{
    return outbox->full_since +
           (outbox->has_been_read ? PATIENCE_WITH_READER : PATIENCE_WITH_STRANGER);
}

bool outbox_add_answer(struct outbox *outbox, struct text answer)
{
    return reply_queue_append(&outbox->queue, REPLY_ANSWER, answer.bytes, answer.length);
}

bool outbox_add_notice(struct outbox *outbox, enum reply_kind kind, const char *line)
{
    return !outbox->has_no_reader && outbox_takes(outbox, kind) &&
           reply_queue_append(&outbox->queue, kind, line, strlen(line));
}

/* A block at a time: a socket makes room only as whole writes are read, so small ones show sooner
 * that a slow client is reading. */
bool outbox_flush(struct outbox *outbox)
{
    struct pollfd room = {.fd = outbox->fd, .events = POLLOUT};
    const size_t held = outbox->queue.held;
    while (!reply_queue_is_empty(&outbox->queue)) {
        if (held - outbox->queue.held >= FLUSH_LIMIT && !outbox->blocks)
            return true;
        struct text front = reply_queue_front(&outbox->queue);
        ssize_t written = outbox->has_no_reader ? (ssize_t)front.length
                                                : write(outbox->fd, front.bytes, front.length);
        if (written >= 0) {
            reply_queue_consume(&outbox->queue, (size_t)written);
            outbox->has_been_read |= outbox->full_since != 0;
            outbox->full_since = 0;
        } else if (errno != EAGAIN) {
            outbox->has_no_reader = errno != EINTR;
        } else if (outbox->blocks) {
            poll(&room, 1, -1);
        } else {
            outbox->full_since = outbox->full_since ? outbox->full_since : loop_now();
            break;
        }
    }
    return false;
}
