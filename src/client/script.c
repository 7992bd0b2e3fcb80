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

static void start_commands(struct script *script)
{
    script->is_in_file = false;
    script->file_lines = script->parser.reader.lines_taken;
    parser_set_lines(&script->parser, script->job->commands);
}

void script_start(struct script *script, const struct job *job, bool checks_queries)
{
    *script = (struct script){.job = job, .is_in_file = true};
    parser_start(&script->parser, checks_queries);
    if (!job->script_name)
        start_commands(script);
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

static enum script_step end_part(struct script *script, struct text *text)
{
    *text = text_of(script->is_in_line ? "\n" : "");
    script->is_in_line = false;
    if (script->has_quit || !script->is_in_file)
        return SCRIPT_ENDED;
    start_commands(script);
    return SCRIPT_LINES;
}

enum script_step script_next(struct script *script, struct text *text)
{
    const struct reader *reader = &script->parser.reader;
    if (script->has_quit)
        return end_part(script, text);
    *text = (struct text){buffer_data(&reader->text), buffer_length(&reader->text)};
    enum parsed parsed = parser_next(&script->parser);
    text->length -= buffer_length(&reader->text);
    script->has_quit = parsed == PARSED_QUIT;
    if (script->has_quit)
        drop_last_line(text);
    if (text->length > 0)
        script->is_in_line = text->bytes[text->length - 1] != '\n';
    else if (parsed == PARSED_ALL)
        return reader->ended ? end_part(script, text) : SCRIPT_NEEDS_INPUT;
    return parsed == PARSED_QUERY   ? SCRIPT_QUERY
           : parsed == PARSED_ERROR ? SCRIPT_ERROR
                                    : SCRIPT_LINES;
}

bool script_read(struct script *script)
{
    struct reader *reader = &script->parser.reader;
    size_t size = READ_SIZE;
    char *room = reader_reserve(reader, &size);
    if (!room || reader->skipping == LINE_NO_MEMORY)
        exit_out_of_memory();
    ssize_t count = read(script->job->script_fd, room, size);
    if (count >= 0)
        reader_commit(reader, (size_t)count);
    if (count >= 0 || errno == EINTR || errno == EAGAIN)
        return true;
    log_line("cannot read %s: %s", script->job->script_name, strerror(errno));
    /* A line that was cut short must not run. */
    parser_set_lines(&script->parser, (char *[]){NULL});
    return false;
}

uint64_t script_line_count(const struct script *script)
{
    return script->parser.reader.lines_taken - script->has_quit;
}

struct place script_place(const struct script *script, uint64_t line)
{
    if (script->is_in_file || line <= script->file_lines)
        return (struct place){script->job->script_name, line};
    return (struct place){"argument", line - script->file_lines};
}

void script_report(const struct script *script, uint64_t line, const char *message)
{
    char name[256];
    struct place place = script_place(script, line);
    utf8_escape(name, sizeof name, place.source, strlen(place.source));
    fprintf(stderr, "%s:%" PRIu64 ": %s\n", name, place.line, message);
}
