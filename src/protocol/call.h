/* A command's row in the table, and one line being run. */
#pragma once

#include "opening.h"
#include "protocol/session.h"

enum command_flag {
    NEEDS_PICTURE = 1 << 0,
    ANSWERS = 1 << 1,
    /* It comes by the million, so nothing is saved for undoing it: its handler must check every
     * word before it changes anything. */
    STREAMS = 1 << 2,
    /* It changes only the session, which is put back if it fails. */
    SETS_PEN = 1 << 3,
    /* It replaces the pages that an open frame was written for. */
    OUTSIDE_FRAME = 1 << 4,
};

struct call;

struct command {
    const char *name;      /* one word, or two as in "fill rect" */
    const char *arguments; /* as help shows them */
    const char *summary, *example;
    unsigned flags;
    /* Takes its arguments from call->words. Words left over are an error. */
    bool (*handler)(struct call *call);
    int variant; /* for a handler that serves several commands: a shape or request kind */
};

struct command_group {
    const struct command *commands;
    size_t count;
};

struct call {
    struct words words;
    const struct command *command;
    struct opening opening; /* of the last line, if its command went straight to its handler */
    const struct line_end *next_line, *end_line; /* the scanned lines that have yet to run */
    bool is_repeated; /* the line before had the same opening, so more may follow */
    uint64_t line_number;
    const char *misreading; /* why its characters are in doubt, or NULL */
    bool list_has_style;    /* the list knows the pen as it is now */

    /* As in the run. */
    struct session *session;
    struct scratch *scratch;
    const struct screen *screen;
    struct list *list;
    struct problem *problem;
    struct request *request;
    struct buffer *reply;
    const struct run *run;
};

/*
 * Calls `act` with the session set to each output that the pen is on. If one call fails, the list
 * and the placements are as they were before the first.
 */
bool each_output(const struct run *run, bool (*act)(void *data, const struct screen *screen),
                 void *data);
