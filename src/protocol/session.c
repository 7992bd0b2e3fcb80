#include "protocol/session.h"

#include "arguments.h"
#include "call.h"
#include "commands/commands.h"
#include "reading/encoding.h"

enum {
    RUN_BYTES = 16 * 1024,
    /* A query ends a run, and the rest of its scan is then wasted, so scans start small. */
    FIRST_SCAN = 256,
    LONGEST_SCAN = 4096,
};

enum outcome {
    RAN,       /* the next line may follow */
    POSTPONED, /* it has not run, as the list must be drawn first */
    NO_ROOM,
    NO_FONTS,
    REQUESTED,
    FAILED,
};

void session_release(struct session *session)
{
    measured_line_release(&session->measured);
    code_page_release(&session->code_page);
    image_body_end(&session->image_body);
    buffer_release(&session->placements);
}

void session_choose_output(struct session *session, size_t output)
{
    const struct placement *placements = (const void *)buffer_data(&session->placements);
    session->all_outputs = output == ALL_OUTPUTS;
    session->output = session->all_outputs ? 0 : output;
    if (session->all_outputs)
        return;
    if (output > 0 && output < buffer_length(&session->placements) / sizeof *placements)
        session_place(session, output, &placements[output]);
    buffer_release(&session->placements);
}

void scratch_release(struct scratch *scratch)
{
    buffer_release(&scratch->line);
    buffer_release(&scratch->scan);
    buffer_release(&scratch->points);
    buffer_release(&scratch->reply);
}

static bool drawing_is_due(const struct run *run)
{
    return !run->list_is_held && run->list->outputs != 0;
}

/* A failure changes nothing, so the line can simply run again once the drawing is done. */
static enum outcome fail(struct run *run)
{
    if (drawing_is_due(run))
        return POSTPONED;
    if (run->request.kind == REQUEST_TEXT)
        return NO_FONTS;
    measured_line_release(&run->session->measured);
    run->commands++;
    return FAILED;
}

static bool handle_whole(struct call *call)
{
    const struct command *command = call->command;
    if (command->flags & OUTSIDE_FRAME && call->session->frame_line != 0)
        return problem_set(call->problem, "%s cannot run inside a frame; present it first",
                           command->name);
    return (!(command->flags & NEEDS_PICTURE) || need_picture(call)) && command->handler(call) &&
           take_end(call);
}

static bool set_pen(struct call *call)
{
    struct session before = *call->session;
    call->list_has_style = false;
    if (handle_whole(call))
        return true;
    *call->session = before;
    return false;
}

struct repeat {
    struct call *call;
    struct words words;
};

static bool run_on(void *data, const struct screen *screen)
{
    struct repeat *repeat = data;
    struct call *call = repeat->call;
    call->words = repeat->words;
    call->screen = screen;
    call->list_has_style &= !call->session->all_outputs;
    bool succeeded = call->command->flags & SETS_PEN ? set_pen(call) : handle_whole(call);
    call->screen = call->run->screen;
    return succeeded;
}

__attribute__((noinline)) static enum outcome run_other_command(struct run *run, struct call *call)
{
    unsigned flags = call->command->flags;
    bool stays_here = flags & (STREAMS | SETS_PEN);
    if (!stays_here && drawing_is_due(run))
        return POSTPONED;
    if (flags & ANSWERS && !run->takes_answers)
        return NO_ROOM;
    if (!(stays_here ? each_output(run, run_on, &(struct repeat){call, call->words})
                     : handle_whole(call)))
        return fail(run);
    run->commands++;
    return stays_here && !run->takes_one_command ? RAN : REQUESTED;
}

/*
 * Runs the next scanned line, and any repeats that its handler takes. `streams` is STREAMS when
 * commands with that flag may go straight to their handlers, or else 0.
 */
ALWAYS_INLINE enum outcome run_next_line(struct run *run, struct call *call, unsigned streams)
{
    struct words *words = &call->words;
    struct opening *opening = &call->opening;
    const struct line_end *line = call->next_line++;
    words->first = words->next = line[-1].words;
    words->last = line->words;
    words->end = line->at;
    call->line_number++;
    call->is_repeated = words->last - words->first >= opening->words &&
                        opening_starts(opening, line_start(words->text, line));
    if (call->is_repeated && call->command) {
        words->next += opening->words;
    } else {
        struct text name = words_take(words);
        if (name.length == 0 || *name.bytes == '#')
            return RAN;
        if (!(call->command = command_find(name, words, call->problem)))
            return fail(run);
        if (!(call->command->flags & streams)) {
            *opening = NO_OPENING;
            return run_other_command(run, call);
        }
        *opening = opening_of(words, line);
    }
    if (!call->command->handler(call))
        return fail(run);
    run->commands += (uint64_t)(call->next_line - line);
    return RAN;
}

static bool is_taken(enum outcome outcome)
{
    return outcome != POSTPONED && outcome != NO_ROOM && outcome != NO_FONTS;
}

/* The whole lines in the first `size` bytes, or else the first line. Empty if that is not whole. */
static struct text whole_lines(struct text text, size_t size)
{
    size = size < text.length ? size : text.length;
    if (size == 0)
        return (struct text){0};
    const char *end = memrchr(text.bytes, '\n', size);
    /* A CR at the very end is left to the reader, which remembers that its LF may yet come. */
    end = end ? end : memrchr(text.bytes, '\r', size - 1);
    end = end ? end : memchr(text.bytes, '\n', text.length);
    return (struct text){
        text.bytes, end && end - text.bytes <= LINE_LIMIT ? (size_t)(end + 1 - text.bytes) : 0};
}

static void start_lines(struct call *call, const struct scan *scan, const char *text)
{
    call->words = (struct words){.text = text, .ends = scan->ends, .values = scan->values};
    call->next_line = scan->lines;
    call->end_line = scan->lines + scan->line_count;
    call->opening = NO_OPENING;
}

/* Runs a block of lines where they lie, if they are plain ASCII. Adds to `bytes` what it took. */
static enum outcome run_ascii_lines(struct run *run, struct call *call, struct reader *reader,
                                    size_t *bytes)
{
    const unsigned streams =
        run->screen && !run->takes_one_command && !run->session->all_outputs ? STREAMS : 0;
    const size_t size = FIRST_SCAN + 4 * *bytes;
    const struct text text =
        whole_lines(reader_pending(reader), size < LONGEST_SCAN ? size : LONGEST_SCAN);
    struct scan scan;
    call->line_number = reader->lines_taken;
    if (text.length == 0 || !scan_reserve(&scan, &call->scratch->scan, text.length))
        return RAN;
    scan_ascii_lines(&scan, text);
    start_lines(call, &scan, text.bytes);
    enum outcome outcome = RAN;
    while (call->next_line < call->end_line && outcome == RAN)
        outcome = run_next_line(run, call, streams);
    size_t count = (size_t)(call->next_line - scan.lines) - !is_taken(outcome);
    if (count > 0) {
        size_t end = scan.lines[count - 1].at;
        size_t taken = end + 1 + (text.bytes[end] == '\r' && text.bytes[end + 1] == '\n');
        reader_take_lines(reader, taken, count);
        *bytes += taken;
    }
    return outcome;
}

static enum outcome run_any_line(struct run *run, struct call *call, const struct reader *reader,
                                 enum line_status status, struct text line)
{
    if (status != LINE_READY) {
        problem_set(call->problem, "%s", reader_skip_reason(status));
        return drawing_is_due(run) ? POSTPONED : FAILED;
    }
    /* UTF-16 has already been converted. */
    struct code_page page = run->session->code_page;
    page.is_set &= reader->encoding == ENCODING_BYTES;
    if (!line_normalise(&line, &page, &call->scratch->line, &call->misreading, call->problem))
        return fail(run);
    struct scan scan;
    if (!scan_reserve(&scan, &call->scratch->scan, line.length + 1)) {
        problem_out_of_memory(call->problem);
        return fail(run);
    }
    scan_any_line(&scan, line);
    start_lines(call, &scan, line.bytes);
    return run_next_line(run, call, 0);
}

enum run_end session_run(struct run *run, struct reader *reader)
{
    static const enum run_end ends[] = {
        [RAN] = RUN_PAUSED,           [POSTPONED] = RUN_PAUSED,    [NO_ROOM] = RUN_NEEDS_ROOM,
        [NO_FONTS] = RUN_NEEDS_FONTS, [REQUESTED] = RUN_REQUESTED, [FAILED] = RUN_FAILED};
    struct call call = {.session = run->session,
                        .scratch = run->scratch,
                        .screen = run->screen,
                        .list = run->list,
                        .problem = run->problem,
                        .request = &run->request,
                        .reply = &run->scratch->reply,
                        .run = run};
    run->request.kind = REQUEST_NONE;
    buffer_truncate(call.reply, 0);
    if (run->session->image_body.is_open)
        return image_continue(run, reader);
    for (size_t bytes = 0;;) {
        size_t before = bytes;
        enum outcome outcome = run_ascii_lines(run, &call, reader, &bytes);
        if (outcome == RAN && bytes == before) {
            struct text line = {0};
            enum line_status status = reader_peek(reader, &line);
            if (status == LINE_NONE)
                return RUN_NEEDS_INPUT;
            outcome = run_any_line(run, &call, reader, status, line);
            call.misreading = NULL;
            if (is_taken(outcome))
                reader_take(reader);
            bytes += line.length + 1;
        }
        if (outcome != RAN || bytes >= RUN_BYTES)
            return ends[outcome];
    }
}
