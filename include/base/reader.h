/*
 * Splits a stream into lines, with the same result wherever reads happen to split it. LF, CRLF and
 * CR end a line. A stream that starts with a UTF-16 mark comes out as UTF-8. Zeroed, it is ready.
 */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

enum {
    LINE_LIMIT = 1 << 20,
    /* How far past the end of reader_pending() a parser may read, for the sake of wide loads. */
    READER_SLACK = 64,
};

static inline bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

enum encoding {
    ENCODING_UNDECIDED,
    ENCODING_BYTES,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
};

enum line_status {
    LINE_NONE, /* more input is needed, or it has ended */
    LINE_READY,
    LINE_TOO_LONG,  /* it has been skipped to its end */
    LINE_NO_MEMORY, /* likewise */
};

struct text {
    const char *bytes;
    size_t length;
};

struct reader {
    struct buffer text;
    struct buffer wide; /* UTF-16 not yet converted */
    enum encoding encoding;
    size_t scanned;            /* bytes of `text` known to hold no line end */
    enum line_status skipping; /* why the present line is being dropped, or LINE_NONE */
    bool after_cr;
    bool ended;
    uint64_t lines_taken;
};

void reader_finish(struct reader *reader);

/*
 * Room for up to *size more bytes, to be filled and committed once reader_peek() has no line.
 * When memory is short the room shrinks, or an unfinished line is dropped; NULL if that fails too.
 */
char *reader_reserve(struct reader *reader, size_t *size);
/* A size of 0 is the end of input. */
void reader_commit(struct reader *reader, size_t size);

/* The next line, without its end. The byte after it is never part of a number or word. */
enum line_status reader_peek(struct reader *reader, struct text *line);
/* What to tell the user about a line that was skipped. */
const char *reader_skip_reason(enum line_status status);
/* Moves past the line that reader_peek() gave. */
void reader_take(struct reader *reader);

/* The unread text from the start of a line, for a parser that finds LFs itself. A NUL follows it,
 * unless it is empty. */
struct text reader_pending(struct reader *reader);
/* Moves past so many bytes of that text, which hold so many line ends. */
void reader_take_lines(struct reader *reader, size_t bytes, size_t lines);

/* Frees the memory of a reader that holds nothing. */
void reader_shrink(struct reader *reader);
