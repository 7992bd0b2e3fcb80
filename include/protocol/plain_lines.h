/*
 * A short cut for the command that comes by the million: `line`, four whole numbers and perhaps an
 * opaque colour, from a plain pen. Any other spelling is left for session_run(), which gives the
 * same lines for these.
 */
#pragma once

#include "protocol/session.h"

enum parser_path {
    PARSER_BEST,
    PARSER_PORTABLE,
};

/*
 * Parses up to `room` whole lines from the front of reader_pending()'s text, and moves the text
 * past them. Returns how many.
 */
size_t plain_lines_parse(enum parser_path path, const struct session *session,
                         enum pixel_format format, struct text *text, struct inked_line *lines,
                         size_t room);
