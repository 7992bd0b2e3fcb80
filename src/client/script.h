/* An invocation's lines: those of its script, and then its arguments, numbered as one stream. */
#pragma once

#include "invocation.h"
#include "parser.h"

enum script_part {
    PART_FILE,
    PART_END_OF_FILE, /* the file has all been read, but not all given out */
    PART_COMMANDS,
};

struct script {
    const struct invocation *invocation;
    struct parser parser;
    enum script_part part;
    bool has_quit;
    struct buffer rewritten; /* the last text that could not go as it came */

    /* Once the arguments have begun. */
    uint64_t file_lines;
    const struct argument *argument; /* the last that was taken */
    struct code_page file_page;      /* the one that the file left, while it is in force */
};

enum script_step {
    SCRIPT_LINES,
    SCRIPT_QUERY, /* the last of the lines is a query */
    SCRIPT_HELP,
    SCRIPT_ERROR, /* the last of the lines is wrong, and the parser has the problem */
    SCRIPT_SHOW,  /* `argument` is a `show`; it counts as a line, but has no text */
    SCRIPT_NEEDS_INPUT,
    SCRIPT_ENDED,
};

void script_start(struct script *script, const struct invocation *invocation, bool checks_queries);
void script_finish(struct script *script);

/*
 * Gives the next lines' text for the daemon, which lasts until the next call. A `quit` ends the
 * script and is left out, as the daemon would close before the client's own last commands.
 */
enum script_step script_next(struct script *script, struct text *text);
/* Reads once, after SCRIPT_NEEDS_INPUT. A failure is logged, and ends the file. */
bool script_read(struct script *script);
/* How many lines have been given out. */
uint64_t script_line_count(const struct script *script);

/* A line as its user counts it. */
struct place {
    const char *source;
    uint64_t line;
};

struct place script_place(const struct script *script, uint64_t line);
/*
 * Prints SOURCE:LINE: message. `line`, and any line that the message names, count `own_lines` that
 * the client has added to the user's.
 */
void script_report(const struct script *script, uint64_t line, uint64_t own_lines,
                   const char *message);
