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

    uint64_t commands;   /* that were parsed */
    uint64_t frame_line; /* where the open frame began, or 0 */
    bool frame_has_drawing;
    bool is_subscribed, stops_on_error;
    bool may_have_stopped; /* `stops_on_error` has been set at some time */
};

/* What the last line that was taken is. */
enum parsed {
    PARSED_LINES,
    PARSED_QUERY, /* the daemon will give it one answer or one error */
    PARSED_ERROR, /* `problem` says why */
    PARSED_QUIT,
    PARSED_ALL, /* the reader needs more input, or has ended */
};

void parser_start(struct parser *parser, bool checks_queries);
void parser_finish(struct parser *parser);

/* Gives the reader whole lines, in UTF-8, in place of all that it holds. It then ends. */
void parser_set_lines(struct parser *parser, char *const *lines);
/* Takes some lines from the reader. */
enum parsed parser_next(struct parser *parser);

/* Whether a line has nothing wrong in its own words. */
bool parser_accepts(char *line);
