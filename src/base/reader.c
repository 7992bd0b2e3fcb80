#include "base/reader.h"

#include "base/utf8.h"

enum {
    SMALLEST_READ = 256,
    REPLACEMENT_CHARACTER = 0xfffd,
};

void reader_finish(struct reader *reader)
{
    buffer_release(&reader->text);
    buffer_release(&reader->wide);
}

static bool is_wide(const struct reader *reader)
{
    return reader->encoding == ENCODING_UTF16_LE || reader->encoding == ENCODING_UTF16_BE;
}

static void terminate(struct reader *reader)
{
    buffer_data(&reader->text)[buffer_length(&reader->text)] = '\0';
}

/* Both buffers get their room now, so that committing cannot fail. */
static char *reserve(struct reader *reader, size_t size)
{
    bool direct = reader->encoding == ENCODING_BYTES;
    char *room = buffer_reserve(&reader->text, (direct ? size : 2 * size) + READER_SLACK);
    if (reader->text.memory)
        terminate(reader);
    return direct || !room ? room : buffer_reserve(&reader->wide, size);
}

static void skip_line(struct reader *reader, enum line_status reason)
{
    buffer_consume(&reader->text, reader->scanned);
    reader->scanned = 0;
    reader->skipping = reason;
}

char *reader_reserve(struct reader *reader, size_t *size)
{
    char *room = reader->encoding == ENCODING_UNDECIDED ? NULL : reserve(reader, *size);
    if (room)
        return room;
    *size = SMALLEST_READ;
    if (!(room = reserve(reader, *size)) && reader->scanned > 0) {
        skip_line(reader, LINE_NO_MEMORY);
        room = reserve(reader, *size);
    }
    return room;
}

static uint32_t unit_at(const struct reader *reader, size_t offset)
{
    const uint8_t *bytes = (const uint8_t *)buffer_data(&reader->wide) + offset;
    bool big = reader->encoding == ENCODING_UTF16_BE;
    return (uint32_t)bytes[!big] << 8 | bytes[big];
}

/* Returns the bytes that the next character takes, or 0 if more are needed. */
static size_t decode_utf16(const struct reader *reader, uint32_t *character)
{
    size_t length = buffer_length(&reader->wide);
    *character = REPLACEMENT_CHARACTER;
    if (length < 2)
        return reader->ended ? length : 0;
    uint32_t first = unit_at(reader, 0);
    if ((first & 0xf800) != 0xd800) {
        *character = first;
        return 2;
    }
    if (first >= 0xdc00 || length < 4)
        return first >= 0xdc00 || reader->ended ? 2 : 0;
    uint32_t second = unit_at(reader, 2);
    if ((second & 0xfc00) != 0xdc00)
        return 2;
    *character = 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff));
    return 4;
}

static void convert_utf16(struct reader *reader)
{
    uint32_t character;
    for (size_t taken; (taken = decode_utf16(reader, &character)) > 0;) {
        char bytes[UTF8_LONGEST];
        buffer_append(&reader->text, bytes, utf8_encode(bytes, character));
        buffer_consume(&reader->wide, taken);
    }
}

static void decide_encoding(struct reader *reader)
{
    const uint8_t *bytes = (const uint8_t *)buffer_data(&reader->wide);
    size_t length = buffer_length(&reader->wide);
    if (length == 1 && bytes[0] >= 0xfe && !reader->ended)
        return;
    if (length >= 2 && bytes[0] >= 0xfe && (bytes[0] ^ bytes[1]) == 1) {
        reader->encoding = bytes[0] == 0xff ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
        buffer_consume(&reader->wide, 2);
        return;
    }
    reader->encoding = ENCODING_BYTES;
    buffer_append(&reader->text, bytes, length);
    buffer_release(&reader->wide);
}

void reader_commit(struct reader *reader, size_t size)
{
    reader->ended = size == 0;
    buffer_commit(reader->encoding == ENCODING_BYTES ? &reader->text : &reader->wide, size);
    if (reader->encoding == ENCODING_UNDECIDED)
        decide_encoding(reader);
    if (is_wide(reader))
        convert_utf16(reader);
    terminate(reader);
}

/* The LF of a CRLF may arrive long after its line has run. */
static void skip_late_lf(struct reader *reader)
{
    if (reader->after_cr && buffer_length(&reader->text) > 0) {
        buffer_consume(&reader->text, *buffer_data(&reader->text) == '\n');
        reader->after_cr = false;
    }
}

enum line_status reader_peek(struct reader *reader, struct text *line)
{
    skip_late_lf(reader);
    const char *bytes = buffer_data(&reader->text);
    size_t length = buffer_length(&reader->text);
    size_t end = reader->scanned;
    while (end < length && bytes[end] != '\n' && bytes[end] != '\r')
        end++;
    bool complete = end < length || (reader->ended && (length > 0 || reader->skipping));
    reader->scanned = end;
    if (reader->skipping || end > LINE_LIMIT) {
        skip_line(reader, reader->skipping ? reader->skipping : LINE_TOO_LONG);
        return complete ? reader->skipping : LINE_NONE;
    }
    *line = (struct text){bytes, end};
    return complete ? LINE_READY : LINE_NONE;
}

const char *reader_skip_reason(enum line_status status)
{
    if (status == LINE_TOO_LONG)
        return "the line is past the limit of 1 MiB and was skipped; split it up";
    return "out of memory, so the line was skipped; free some, or split the line up";
}

void reader_take(struct reader *reader)
{
    bool has_end = reader->scanned < buffer_length(&reader->text);
    reader->skipping = LINE_NONE;
    reader_take_lines(reader, reader->scanned + has_end, 1);
}

struct text reader_pending(struct reader *reader)
{
    skip_late_lf(reader);
    return (struct text){buffer_data(&reader->text),
                         reader->skipping ? 0 : buffer_length(&reader->text)};
}

void reader_take_lines(struct reader *reader, size_t bytes, size_t lines)
{
    if (bytes > 0)
        reader->after_cr = buffer_data(&reader->text)[bytes - 1] == '\r';
    buffer_consume(&reader->text, bytes);
    reader->scanned = 0;
    reader->lines_taken += lines;
}

void reader_shrink(struct reader *reader)
{
    if (buffer_length(&reader->text) == 0 && buffer_length(&reader->wide) == 0)
        reader_finish(reader);
}
