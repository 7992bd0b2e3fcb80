/* An invocation's lines: those of its script, and then its commands. They are numbered as one
 * stream. */
#pragma once

#include "invocation.h"
#include "parser.h"

enum script_part {
    PART_FILE,
    PART_END_OF_FILE, /* it has all been read, but not all passed */
    PART_COMMANDS,
};

struct script {
    const struct invocation *invocation;
    struct parser parser;
    enum script_part part;
    uint64_t file_lines; /* once the commands have begun */
    bool has_quit;
};

enum script_step {
    SCRIPT_LINES,
    SCRIPT_QUERY, /* the last of the lines is one */
    SCRIPT_HELP,
    SCRIPT_ERROR, /* likewise; the parser has the problem */
    SCRIPT_NEEDS_INPUT,
    SCRIPT_ENDED,
};

void script_start(struct script *script, const struct invocation *invocation, bool checks_queries);
void script_finish(struct script *script);

/*
 * Gives the text that it has passed, which lasts until the next call. A `quit` ends the script and
 * is left out, as the daemon would close before the client's own last commands.
 */
enum script_step script_next(struct script *script, struct text *text);
/* Reads once, after SCRIPT_NEEDS_INPUT. A failure is logged, and ends the file. */
bool script_read(struct script *script);
/* How many have been given out. */
uint64_t script_line_count(const struct script *script);

/* A line as its user counts it. */
struct place {
    const char *source;
    uint64_t line;
};

struct place script_place(const struct script *script, uint64_t line);
/* Prints SOURCE:LINE: message. */
void script_report(const struct script *script, uint64_t line, const char *message);
