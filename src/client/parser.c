#include "parser.h"

#include <strings.h>

#include "memory.h"

/* The real screen is not known, so no pixel that might be on it is refused. */
static const struct screen largest_screen = {.width = SURFACE_SIDE_LIMIT,
                                             .height = SURFACE_SIDE_LIMIT};

void parser_start(struct parser *parser, bool checks_queries)
{
    *parser = (struct parser){.session = session_start(NULL), .checks_queries = checks_queries};
}

void parser_finish(struct parser *parser)
{
    reader_finish(&parser->reader);
    session_release(&parser->session);
    scratch_release(&parser->scratch);
    list_release(&parser->list);
}

static void add_text(struct reader *reader, const char *text, size_t length)
{
    size_t size = length;
    char *room = reader_reserve(reader, &size);
    if (!room || size < length)
        exit_out_of_memory();
    memcpy(room, text, length);
    reader_commit(reader, length);
}

void parser_add_line(struct parser *parser, const char *line)
{
    parser->reader.encoding = ENCODING_BYTES;
    add_text(&parser->reader, line, strlen(line));
    add_text(&parser->reader, "\n", 1);
}

uint64_t parser_open_image(const struct parser *parser)
{
    const struct image_body *body = &parser->session.image_body;
    return body->is_open ? body->line_number : 0;
}

static enum run_end run_lines(struct parser *parser, struct request *request)
{
    struct run run = {.session = &parser->session,
                      .scratch = &parser->scratch,
                      .screen = &largest_screen,
                      .list = &parser->list,
                      .list_is_held = true,
                      .takes_answers = parser->checks_queries,
                      .problem = &parser->problem};
    bool was_in_frame = parser->session.frame_line != 0;
    enum run_end end = session_run(&run, &parser->reader);
    *request = run.request;
    parser->problem_line = run.failed_line ? run.failed_line : parser->reader.lines_taken;
    parser->frame_has_drawing =
        was_in_frame && parser->session.frame_line != 0 &&
        (parser->frame_has_drawing || parser->list.outputs != 0 || parser_open_image(parser) != 0);
    list_clear(&parser->list);
    return end;
}

static enum parsed follow_request(struct parser *parser, const struct request *request)
{
    switch (request->kind) {
    case REQUEST_QUIT:
        return PARSED_QUIT;
    case REQUEST_HELP:
        return PARSED_HELP;
    case REQUEST_STOP_ON_ERROR:
        parser->stops_on_error = request->on;
        parser->may_have_stopped |= request->on;
        return PARSED_LINES;
    default:
        return PARSED_LINES;
    }
}

enum parsed parser_next(struct parser *parser)
{
    struct request request;
    struct text query;
    switch (run_lines(parser, &request)) {
    case RUN_NEEDS_INPUT:
        return PARSED_ALL;
    case RUN_NEEDS_ROOM:
        reader_peek(&parser->reader, &query);
        reader_take(&parser->reader);
        return PARSED_QUERY;
    case RUN_REQUESTED:
        return follow_request(parser, &request);
    case RUN_FAILED:
        return PARSED_ERROR;
    default:
        return PARSED_LINES;
    }
}

bool parser_accepts(const char *line)
{
    struct parser parser;
    struct request request;
    enum run_end end;
    parser_start(&parser, true);
    parser_add_line(&parser, line);
    /* Only `present` needs an open frame. */
    parser.session.frame_line = strncasecmp(line + strspn(line, " \t,"), "present", 7) == 0;
    do
        end = run_lines(&parser, &request);
    while (end == RUN_PAUSED);
    parser_finish(&parser);
    return end != RUN_FAILED;
}
