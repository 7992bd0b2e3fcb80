/* Follows commands with the daemon's own parser, drawing nothing. */
#pragma once

#include "protocol/session.h"

struct parser {
    struct reader reader; /* the caller fills it */
    struct session session;
    struct scratch scratch;
    struct list list;
    bool checks_queries; /* otherwise they are only pointed out */
    struct problem problem;
    uint64_t problem_line;

    bool frame_has_drawing;
    bool stops_on_error;
    bool may_have_stopped; /* `stops_on_error` has been set at some time */
};

/* What the last line that was taken is. */
enum parsed {
    PARSED_LINES,
    PARSED_QUERY, /* the daemon will give it one answer or one error */
    PARSED_ERROR, /* `problem` says why */
    PARSED_HELP,  /* if queries are checked; `scratch.reply` holds the answer */
    PARSED_QUIT,
    PARSED_ALL, /* the reader needs more input */
};

void parser_start(struct parser *parser, bool checks_queries);
void parser_finish(struct parser *parser);

/* Adds a line, never UTF-16, to what the reader holds. This opens the reader's input again. */
void parser_add_line(struct parser *parser, const char *line);
/* Takes some lines from the reader. */
enum parsed parser_next(struct parser *parser);

/* The line of an `image` whose `end` has not come, or 0. */
uint64_t parser_open_image(const struct parser *parser);

/* Whether a line has nothing wrong in its own words. */
bool parser_accepts(const char *line);
