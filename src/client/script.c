#include "script.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/log.h"
#include "base/utf8.h"
#include "memory.h"

enum {
    READ_SIZE = 64 * 1024,
};

void script_start(struct script *script, const struct invocation *invocation, bool checks_queries)
{
    *script = (struct script){.invocation = invocation,
                              .part = invocation->script_name ? PART_FILE : PART_END_OF_FILE};
    parser_start(&script->parser, checks_queries);
}

void script_finish(struct script *script)
{
    parser_finish(&script->parser);
}

static bool is_line_end(char byte)
{
    return byte == '\n' || byte == '\r';
}

static void drop_last_line(struct text *text)
{
    while (text->length > 0 && is_line_end(text->bytes[text->length - 1]))
        text->length--;
    while (text->length > 0 && !is_line_end(text->bytes[text->length - 1]))
        text->length--;
}

static enum script_step find_more(struct script *script)
{
    if (script->part != PART_END_OF_FILE)
        return script->part == PART_FILE ? SCRIPT_NEEDS_INPUT : SCRIPT_ENDED;
    script->part = PART_COMMANDS;
    script->file_lines = script->parser.reader.lines_taken;
    for (char **command = script->invocation->commands; *command; command++)
        parser_add_line(&script->parser, *command);
    return SCRIPT_LINES;
}

enum script_step script_next(struct script *script, struct text *text)
{
    const struct buffer *unread = &script->parser.reader.text;
    *text = (struct text){buffer_data(unread), buffer_length(unread)};
    enum parsed parsed = parser_next(&script->parser);
    text->length -= buffer_length(unread);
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
        parser_add_line(&script->parser, "");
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

void script_report(const struct script *script, uint64_t line, const char *message)
{
    char name[256];
    struct place place = script_place(script, line);
    utf8_escape(name, sizeof name, place.source, strlen(place.source));
    fprintf(stderr, "%s:%" PRIu64 ": %s\n", name, place.line, message);
}
