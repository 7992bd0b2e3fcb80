#include "protocol/image_body.h"

#include <inttypes.h>
#include <string.h>

#include "base64.h"
#include "protocol/text.h"

enum {
    SLICE_BYTES = 12 * 1024,
    STEP_WORK = 256 * 1024,
    /* So much of a line shows whether it is the `end`. */
    LOOK_AHEAD = 80,
    LONGEST_COMMAND = 11,
};

enum line_kind {
    KIND_UNKNOWN, /* more input is needed */
    KIND_LATER,   /* what came before must be decoded first */
    KIND_DATA,
    KIND_END,
    KIND_COMMAND,
};

/* The text that has come, and the bytes that it has given so far. */
struct slice {
    const char *at, *end;
    bool is_last;
    uint64_t lines_taken;
    const char *fault; /* why it stopped, if the text is at fault */
    size_t size, room;
    uint8_t bytes[SLICE_BYTES + BASE64_SLACK];
};

static bool is_blank(char character)
{
    return character == ' ' || character == '\t';
}

static bool is_line_end(char character)
{
    return character == '\n' || character == '\r';
}

/* Whether 16 bytes are all above a space. */
static bool is_long_word(const char *at)
{
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    uint64_t words[2];
    memcpy(words, at, sizeof words);
    return (((words[0] - ones * '!') | (words[1] - ones * '!')) & ones * 0x80) == 0;
}

/* For a slice that stands at a line's first word. */
static enum line_kind kind_of_line(const struct image_body *body, const struct slice *slice)
{
    const char *word = slice->at;
    const char *limit = slice->end - word > LOOK_AHEAD ? word + LOOK_AHEAD : slice->end;
    const char *at = word;
    if (limit - word == LOOK_AHEAD && is_long_word(word))
        return KIND_DATA;
    while (at < limit && (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z')
        at++;
    size_t length = (size_t)(at - word);
    while (at < limit && is_blank(*at))
        at++;
    if (at - word == LOOK_AHEAD || length > LONGEST_COMMAND)
        return KIND_DATA;
    if (at == slice->end && !slice->is_last)
        return KIND_UNKNOWN;
    if (length < 3 || (at < slice->end && !is_line_end(*at) && (*at != '#' || at == word + length)))
        return KIND_DATA;
    if (slice->size > 0)
        return KIND_LATER;
    bool is_due = !body->decoder || body->decoder->is_complete;
    /* Base64 in lines of three characters may spell it. */
    if (word_is((struct text){word, length}, "end"))
        return is_due || body->threes < 2 ? KIND_END : KIND_DATA;
    /* Such as `sync`, whose sender would otherwise wait for ever. */
    return is_due && body->decoder && body->has_long_lines ? KIND_COMMAND : KIND_DATA;
}

static void take_character(struct image_body *body, struct slice *slice)
{
    int value = base64_value(*slice->at);
    if (is_blank(*slice->at))
        body->after_blank = true;
    else if (*slice->at == '=')
        body->after_padding = true;
    else if (value == BASE64_INVALID || body->after_blank)
        slice->fault = "is not base64";
    else if (body->after_padding)
        slice->fault = "comes after the end of the base64";
    else {
        body->bits = body->bits << 6 | (uint32_t)value;
        body->bit_count += 6;
    }
    if (body->bit_count >= 8) {
        body->bit_count -= 8;
        slice->bytes[slice->size++] = (uint8_t)(body->bits >> body->bit_count);
    }
    slice->at++;
}

/* Goes up to the end of the line, of the text or of the room, or to a fault. */
static void take_data(struct image_body *body, struct slice *slice)
{
    const char *start = slice->at;
    while (slice->at < slice->end && !is_line_end(*slice->at) && slice->size < slice->room &&
           !slice->fault) {
        size_t groups = 0;
        if (body->has_failed) {
            slice->at++;
            continue;
        }
        if (body->bit_count == 0 && !body->after_blank && !body->after_padding) {
            size_t there = (size_t)(slice->end - slice->at) / 4;
            size_t wanted = (slice->room - slice->size) / 3;
            groups = base64_decode(slice->at, there < wanted ? there : wanted,
                                   slice->bytes + slice->size);
            slice->at += 4 * groups;
            slice->size += 3 * groups;
        }
        if (groups == 0)
            take_character(body, slice);
    }
    body->column += (uint64_t)(slice->at - start);
}

static void end_line(struct image_body *body)
{
    body->threes = body->column == 3 ? body->threes + 1 : 0;
    body->has_long_lines |= body->column > LONGEST_COMMAND;
    body->column = 0;
    body->after_blank = false;
}

/* Gives what stopped it: KIND_DATA for the end of the room, a fault, or a line end that is CR. */
static enum line_kind fill(struct image_body *body, struct slice *slice)
{
    while (slice->at < slice->end && slice->size < slice->room && !slice->fault) {
        if (is_line_end(*slice->at)) {
            if (*slice->at == '\r' && slice->at[1] != '\n')
                return KIND_DATA;
            slice->at += *slice->at == '\r' ? 2 : 1;
            slice->lines_taken++;
            end_line(body);
        } else if (body->column == 0 && is_blank(*slice->at)) {
            slice->at++;
        } else {
            enum line_kind kind = body->column == 0 ? kind_of_line(body, slice) : KIND_DATA;
            if (kind != KIND_DATA)
                return kind;
            take_data(body, slice);
        }
    }
    return slice->at == slice->end ? KIND_UNKNOWN : KIND_DATA;
}

static enum step fail(struct image_body *body)
{
    if (body->decoder)
        body->decoder->destroy(body->decoder);
    body->has_failed = true;
    body->decoder = NULL;
    return STEP_FAILED;
}

static enum step close_at_end_of_input(struct image_body *body, struct problem *problem)
{
    body->is_open = false;
    if (body->has_failed)
        return STEP_DONE;
    problem_set(problem, "the input ended inside the picture; finish it with a line 'end'");
    return fail(body);
}

/* Has the reader take a whole line, so that it knows of a CR whose LF may follow. */
static bool take_line(struct reader *reader)
{
    struct text line;
    bool is_whole = reader_peek(reader, &line) != LINE_NONE;
    if (is_whole)
        reader_take(reader);
    return is_whole;
}

static enum step read_slice(struct image_body *body, struct reader *reader, struct problem *problem)
{
    struct text pending = reader_pending(reader);
    struct slice slice;
    if (body->is_at_end) {
        body->is_open = !take_line(reader);
        return body->is_open ? STEP_BLOCKED : STEP_DONE;
    }
    if (pending.length == 0)
        return reader->ended ? close_at_end_of_input(body, problem) : STEP_BLOCKED;
    size_t appetite = body->decoder ? body->decoder->appetite : SLICE_BYTES;
    slice.at = pending.bytes;
    slice.end = pending.bytes + pending.length;
    slice.is_last = reader->ended;
    slice.fault = NULL;
    slice.lines_taken = slice.size = 0;
    slice.room = appetite < SLICE_BYTES ? appetite : SLICE_BYTES;
    enum line_kind kind = fill(body, &slice);
    bool is_at_cr = slice.at < slice.end && *slice.at == '\r' && !slice.fault;
    reader_take_lines(reader, (size_t)(slice.at - pending.bytes), (size_t)slice.lines_taken);
    if (slice.fault || kind == KIND_COMMAND) {
        problem_set(problem,
                    "line %" PRIu64 " %s; send the file through base64, and then a line 'end'",
                    reader->lines_taken + 1,
                    slice.fault ? slice.fault : "follows the picture, whose 'end' is missing");
        return fail(body);
    }
    if (body->decoder && !body->decoder->take(body->decoder, slice.bytes, slice.size, problem))
        return fail(body);
    if (is_at_cr && take_line(reader))
        end_line(body);
    body->is_at_end = kind == KIND_END;
    return kind == KIND_UNKNOWN && !reader->ended ? STEP_BLOCKED : STEP_MORE;
}

/* A measure of the time spent. */
static size_t work_done(const struct decoder *decoder)
{
    return decoder ? decoder->bytes_taken + decoder->pixel_work : 0;
}

enum step image_body_read(struct image_body *body, struct reader *reader, struct problem *problem)
{
    size_t end = work_done(body->decoder) + STEP_WORK;
    enum step step;
    do
        step = read_slice(body, reader, problem);
    while (step == STEP_MORE && work_done(body->decoder) < end);
    return step;
}

void image_body_end(struct image_body *body)
{
    if (body->decoder)
        body->decoder->destroy(body->decoder);
    *body = (struct image_body){0};
}
