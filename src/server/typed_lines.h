/*
 * `wait text`, and the lines that are typed while nobody waits. Such a line is kept, so that none
 * is lost between two waits. It is not kept for long, or an old scan could name the wrong unit.
 */
#pragma once

#include "base/buffer.h"
#include "wait.h"

/* Zeroed, it is empty. Times are on loop_now()'s clock. */
struct typed_lines {
    struct buffer kept;
    size_t waits; /* in progress */
    uint64_t last_wait_end;
    /* When the waits began, counting a wait that soon follows a time-out as the same one. */
    uint64_t awaited_since;
    bool has_timed_out; /* the last wait */
};

void typed_lines_release(struct typed_lines *lines);

/*
 * Takes the answer to `wait text`, or with `is_failure` an error's message, that no wait has taken.
 * False if there is no room to keep it.
 */
bool typed_lines_keep(struct typed_lines *lines, const char *reply, bool is_failure);
bool typed_lines_awaited_since(const struct typed_lines *lines, uint64_t time);

/* Answers or fails with the oldest kept line, or else leaves a wait. The time may be FOREVER. */
bool wait_for_typing(struct wait *wait, struct typed_lines *lines, uint64_t time,
                     struct buffer *reply, struct problem *problem);
