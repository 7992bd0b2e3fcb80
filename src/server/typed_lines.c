#include "typed_lines.h"

#include <string.h>

#include "base/loop.h"
#include "waits.h"

enum {
    KEPT_LIMIT = 1 << 20,
};

#define KEEP_TIME (5 * SECOND)

/* In the buffer, each is followed by its reply. */
struct kept_line {
    uint64_t time;
    size_t size; /* of the reply, with its NUL */
    bool is_failure;
};

void typed_lines_release(struct typed_lines *lines)
{
    buffer_release(&lines->kept);
}

static bool wait_ended_lately(const struct typed_lines *lines)
{
    return loop_now() < lines->last_wait_end + KEEP_TIME;
}

/* Drops the lines that are too old. None is, while a script is still working through them. */
static bool find_oldest(struct typed_lines *lines, struct kept_line *oldest)
{
    while (buffer_length(&lines->kept) > 0) {
        memcpy(oldest, buffer_data(&lines->kept), sizeof *oldest);
        if (loop_now() < oldest->time + KEEP_TIME ||
            (oldest->time <= lines->last_wait_end && wait_ended_lately(lines)))
            return true;
        buffer_consume(&lines->kept, sizeof *oldest + oldest->size);
    }
    return false;
}

bool typed_lines_keep(struct typed_lines *lines, const char *reply, bool is_failure)
{
    struct kept_line line;
    find_oldest(lines, &line);
    line = (struct kept_line){loop_now(), strlen(reply) + 1, is_failure};
    size_t size = sizeof line + line.size;
    char *room =
        buffer_length(&lines->kept) < KEPT_LIMIT ? buffer_reserve(&lines->kept, size) : NULL;
    if (!room)
        return false;
    memcpy(room, &line, sizeof line);
    memcpy(room + sizeof line, reply, line.size);
    buffer_commit(&lines->kept, size);
    return true;
}

bool typed_lines_awaited_since(const struct typed_lines *lines, uint64_t time)
{
    return (lines->waits > 0 || (lines->has_timed_out && wait_ended_lately(lines))) &&
           lines->awaited_since <= time;
}

static void release_wait(struct wait *wait)
{
    struct typed_lines *lines = wait->object;
    lines->waits--;
    lines->last_wait_end = loop_now();
    lines->has_timed_out = lines->last_wait_end >= wait->number;
}

bool wait_for_typing(struct wait *wait, struct typed_lines *lines, uint64_t time,
                     struct buffer *reply, struct problem *problem)
{
#ifndef HAVE_XKBCOMMON
    return problem_set(problem, "this kmsdrawd was built without libxkbcommon, so it cannot read "
                                "text; use 'wait key', or build it again with that library");
#endif
    struct kept_line line;
    if (!find_oldest(lines, &line)) {
        if (!typed_lines_awaited_since(lines, FOREVER))
            lines->awaited_since = loop_now();
        lines->waits++;
        *wait = wait_for_input(NEWS_TEXT, time);
        wait->object = lines;
        wait->release = release_wait;
        return true;
    }
    const char *kept = buffer_data(&lines->kept) + sizeof line;
    if (line.is_failure)
        problem_set(problem, "%s", kept);
    else if (!buffer_append(reply, kept, line.size - 1))
        return problem_out_of_memory(problem);
    buffer_consume(&lines->kept, sizeof line + line.size);
    lines->last_wait_end = loop_now();
    lines->has_timed_out = false;
    return !line.is_failure;
}
