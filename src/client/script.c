#include "script.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/log.h"
#include "base/utf8.h"
#include "memory.h"

enum {
    READ_SIZE = 64 * 1024,
};

/* A line that starts with this is UTF-8, whatever the connection's code page. */
static const char utf8_mark[] = "\xef\xbb\xbf";

void script_start(struct script *script, const struct invocation *invocation, bool checks_queries)
{
    *script = (struct script){.invocation = invocation,
                              .part = invocation->script_name ? PART_FILE : PART_END_OF_FILE};
    parser_start(&script->parser, checks_queries);
}

void script_finish(struct script *script)
{
    parser_finish(&script->parser);
    buffer_release(&script->rewritten);
}

static void drop_last_line(struct text *text)
{
    while (text->length > 0 && is_line_end(text->bytes[text->length - 1]))
        text->length--;
    while (text->length > 0 && !is_line_end(text->bytes[text->length - 1]))
        text->length--;
}

/* Returns a string in `converted`, or NULL if the code page lacks one of the bytes. */
static const char *to_utf8(const struct code_page *page, const char *line, struct buffer *converted)
{
    char *in = (char *)line;
    size_t left = strlen(line) + 1;
    size_t room = UTF8_LONGEST * left;
    char *start = reserve_or_exit(converted, room);
    char *out = start;
    iconv(page->converter, &in, &left, &out, &room);
    return left == 0 ? start : NULL;
}

/* The file's code page is for the file, so an argument in UTF-8 does not come under it. */
static bool escapes_file_page(struct script *script, const char *line)
{
    enum utf8_verdict verdict = utf8_judge(line, strlen(line));
    script->file_page.is_set &=
        script->file_page.converter == script->parser.session.code_page.converter;
    return script->file_page.is_set && verdict != UTF8_ASCII && verdict != UTF8_INVALID;
}

/* Line ends become U+2028, which a code page lacks, so a line that has them goes as UTF-8. */
static void add_argument(struct script *script, const char *line)
{
    const struct code_page *page = &script->parser.session.code_page;
    struct buffer *rewritten = &script->rewritten;
    struct buffer converted = {0};
    const char *utf8 = escapes_file_page(script, line) ? line : NULL;
    if (!utf8 && page->is_set && strpbrk(line, "\r\n"))
        utf8 = to_utf8(page, line, &converted);
    buffer_truncate(rewritten, 0);
    if (utf8)
        append_or_exit(rewritten, utf8_mark, strlen(utf8_mark));
    for (const char *at = utf8 ? utf8 : line; *at; at++) {
        if (!is_line_end(*at))
            append_or_exit(rewritten, at, 1);
        else if (at[0] != '\r' || at[1] != '\n')
            append_or_exit(rewritten, UTF8_LINE_SEPARATOR, strlen(UTF8_LINE_SEPARATOR));
    }
    append_or_exit(rewritten, "", 1);
    parser_add_line(&script->parser, buffer_data(rewritten));
    buffer_release(&converted);
}

static enum script_step find_more(struct script *script)
{
    struct parser *parser = &script->parser;
    if (script->part == PART_FILE)
        return SCRIPT_NEEDS_INPUT;
    if (script->part == PART_END_OF_FILE) {
        script->part = PART_COMMANDS;
        script->file_lines = parser->reader.lines_taken;
        script->file_page = parser->session.code_page;
        script->argument = script->invocation->arguments;
    } else if (script->argument->line) {
        script->argument++;
    }
    if (!script->argument->line)
        return SCRIPT_ENDED;
    /* Inside an unfinished picture, a `show` is only one more line that is not base64. */
    if (!script->argument->shown_path || parser_open_image(parser) != 0) {
        add_argument(script, script->argument->line);
        return SCRIPT_LINES;
    }
    parser->reader.lines_taken++;
    parser->frame_has_drawing = parser->session.frame_line != 0;
    return SCRIPT_SHOW;
}

/* The daemon applies no code page to UTF-16, but it gets this file as the reader's UTF-8. */
static void mark_as_utf8(struct script *script, struct text *text)
{
    struct buffer *marked = &script->rewritten;
    buffer_truncate(marked, 0);
    for (size_t start = 0, end = 0; start < text->length; start = end) {
        while (end < text->length && !is_line_end(text->bytes[end++]))
            continue;
        if (utf8_judge(text->bytes + start, end - start) != UTF8_ASCII)
            append_or_exit(marked, utf8_mark, strlen(utf8_mark));
        append_or_exit(marked, text->bytes + start, end - start);
    }
    *text = (struct text){buffer_data(marked), buffer_length(marked)};
}

enum script_step script_next(struct script *script, struct text *text)
{
    const struct buffer *unread = &script->parser.reader.text;
    *text = (struct text){buffer_data(unread), buffer_length(unread)};
    enum parsed parsed = parser_next(&script->parser);
    text->length -= buffer_length(unread);
    if (script->parser.session.code_page.is_set && script->parser.reader.encoding != ENCODING_BYTES)
        mark_as_utf8(script, text);
    switch (parsed) {
    case PARSED_QUERY:
        return SCRIPT_QUERY;
    case PARSED_ERROR:
        return SCRIPT_ERROR;
    case PARSED_HELP:
        return SCRIPT_HELP;
    case PARSED_QUIT:
        script->has_quit = true;
        drop_last_line(text);
        return SCRIPT_ENDED;
    case PARSED_ALL:
        return text->length > 0 ? SCRIPT_LINES : find_more(script);
    default:
        return SCRIPT_LINES;
    }
}

bool script_read(struct script *script)
{
    struct reader *reader = &script->parser.reader;
    size_t size = READ_SIZE;
    char *room = reader_reserve(reader, &size);
    if (!room || reader->skipping == LINE_NO_MEMORY)
        exit_out_of_memory();
    ssize_t count = read(script->invocation->script_fd, room, size);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return true;
    if (count >= 0) {
        reader_commit(reader, (size_t)count);
    } else {
        log_line("cannot read %s: %s", script->invocation->script_name, strerror(errno));
        /* A line that was cut short must not run. */
        buffer_truncate(&reader->text, 0);
        reader->scanned = 0;
    }
    if (count <= 0) {
        /* The last line needs an end, as more follows it. At worst this is a blank one. */
        enum encoding encoding = reader->encoding;
        parser_add_line(&script->parser, "");
        reader->encoding = encoding;
        script->part = PART_END_OF_FILE;
    }
    return count >= 0;
}

uint64_t script_line_count(const struct script *script)
{
    return script->parser.reader.lines_taken - script->has_quit;
}

struct place script_place(const struct script *script, uint64_t line)
{
    if (script->part != PART_COMMANDS || line <= script->file_lines)
        return (struct place){script->invocation->script_name, line};
    return (struct place){"argument", line - script->file_lines};
}

void script_report(const struct script *script, uint64_t line, uint64_t own_lines,
                   const char *message)
{
    static const char line_word[] = "line ";
    char name[256];
    struct place place = script_place(script, line - own_lines);
    utf8_escape(name, sizeof name, place.source, strlen(place.source));
    fprintf(stderr, "%s:%" PRIu64 ": ", name, place.line);
    /* A picture's error belongs to its `image` line, but may start by naming a later line. */
    if (strncmp(message, line_word, strlen(line_word)) == 0) {
        char *rest;
        uint64_t named = strtoull(message + strlen(line_word), &rest, 10);
        if (named > line) {
            place = script_place(script, named - own_lines);
            fprintf(stderr, "%s %" PRIu64,
                    place.source == script->invocation->script_name ? "line" : place.source,
                    place.line);
            message = rest;
        }
    }
    fprintf(stderr, "%s\n", message);
}
