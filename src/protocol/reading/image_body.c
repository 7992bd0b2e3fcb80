#include "protocol/image_body.h"

#include <inttypes.h>
#include <string.h>

#include "base/utf8.h"
#include "base64.h"
#include "encoding.h"
#include "protocol/text.h"

enum {
    SLICE_BYTES = 12 * 1024,
    STEP_WORK = 256 * 1024,
    SHORTEST_COMMAND = 3,
};

/* The text that has come, and the bytes that it has given so far. */
struct slice {
    const char *at, *end;
    bool is_last;
    const struct code_page *page;
    size_t lines_taken;
    const char *fault; /* what is wrong with the present line, or NULL */
    size_t size, room;
    uint8_t bytes[SLICE_BYTES + LONGEST_COMMAND + BASE64_SLACK];
};

static void decode_character(struct image_body *body, struct slice *slice, char character)
{
    if (character == '=') {
        body->after_padding = true;
        return;
    }
    if (body->after_padding)
        slice->fault = "comes after the end of the base64";
    body->bits = body->bits << 6 | (uint32_t)base64_value(character);
    body->bit_count += 6;
    if (body->bit_count >= 8) {
        body->bit_count -= 8;
        slice->bytes[slice->size++] = (uint8_t)(body->bits >> body->bit_count);
    }
}

static void decode_held_word(struct image_body *body, struct slice *slice)
{
    for (size_t i = 0; i < body->line.held_length && !body->has_failed; i++)
        decode_character(body, slice, body->line.held[i]);
    body->line.held_length = 0;
}

/* The fast way, for whole groups of four in a word that is too long for a command. */
static bool decode_groups(struct image_body *body, struct slice *slice)
{
    if (body->line.held_length > 0 || body->bit_count > 0 || body->after_padding ||
        body->has_failed)
        return false;
    size_t there = (size_t)(slice->end - slice->at) / 4;
    size_t wanted = (slice->room - slice->size + 2) / 3;
    size_t groups =
        base64_decode(slice->at, there < wanted ? there : wanted, slice->bytes + slice->size);
    if (groups == 0 || body->line.width + 4 * groups <= LONGEST_COMMAND)
        return false;
    slice->at += 4 * groups;
    slice->size += 3 * groups;
    body->line.width += 4 * groups;
    return true;
}

static void add_to_word(struct image_body *body, struct slice *slice, char character)
{
    struct body_line *line = &body->line;
    if (++line->width <= LONGEST_COMMAND) {
        line->held[line->held_length++] = character;
        return;
    }
    decode_held_word(body, slice);
    if (body->has_failed)
        line->part = IN_COMMENT;
    else
        decode_character(body, slice, character);
}

static bool holds_end(const struct body_line *line)
{
    return word_is((struct text){line->held, line->held_length}, "end");
}

static void take_character(struct image_body *body, struct slice *slice, uint32_t character)
{
    struct body_line *line = &body->line;
    if (character == ' ' || character == '\t' || character == ',' || character == BYTE_ORDER_MARK) {
        line->part = line->part == AFTER_HASH ? IN_COMMENT : line->width > 0 ? AFTER_WORD : IN_WORD;
    } else if (character == '#' && (line->width == 0 || line->part == AFTER_WORD)) {
        /* After a word of base64, a comment's '#' stands alone, or `clear #f00` would pass. */
        line->part = line->width == 0 || holds_end(line) ? IN_COMMENT : AFTER_HASH;
    } else if (line->part == IN_WORD && character < 0x80 &&
               (character == '=' || base64_value((char)character) != BASE64_INVALID)) {
        add_to_word(body, slice, (char)character);
    } else {
        *line = (struct body_line){.part = IN_COMMENT};
        slice->fault = body->has_failed ? NULL : "is not base64";
    }
}

/* Takes some of a line, short of its end. False if a character has only partly come. */
static bool take_text(struct image_body *body, struct slice *slice)
{
    if (body->line.part == IN_COMMENT) {
        while (slice->at < slice->end && !is_line_end(*slice->at))
            slice->at++;
        return true;
    }
    if (body->line.part == IN_WORD && decode_groups(body, slice))
        return true;
    uint32_t character = (uint8_t)*slice->at;
    size_t size = 1;
    if (character >= 0x80) {
        while (size < UTF8_LONGEST && slice->at + size < slice->end &&
               !is_line_end(slice->at[size]))
            size++;
        if (size < UTF8_LONGEST && slice->at + size == slice->end && !slice->is_last)
            return false;
        size = character_read((struct text){slice->at, size}, slice->page, &character);
    }
    slice->at += size;
    take_character(body, slice, character);
    return true;
}

/* Base64 in lines of three characters may spell `end` while pixels are still missing. */
static bool closes_body(const struct image_body *body)
{
    return holds_end(&body->line) &&
           (body->threes < 2 || !body->decoder || decoder_has_all_pixels(body->decoder));
}

/* A short lower-case word after both the file and its base64 have ended, such as a `sync` whose
 * sender would otherwise wait for ever. */
static bool is_stray_command(const struct image_body *body)
{
    for (size_t i = 0; i < body->line.held_length; i++) {
        if (body->line.held[i] < 'a')
            return false;
    }
    return body->line.held_length >= SHORTEST_COMMAND && body->decoder &&
           body->decoder->is_complete && body->first_width > LONGEST_COMMAND &&
           (body->wrapping == LINES_ENDED || body->after_padding);
}

static void note_width(struct image_body *body, uint64_t width)
{
    if (body->first_width == 0)
        body->first_width = width;
    if (body->wrapping != LINES_FULL || width > body->first_width)
        body->wrapping = LINES_RAGGED;
    else if (width < body->first_width)
        body->wrapping = LINES_ENDED;
    body->threes = width == 3 ? body->threes + 1 : 0;
}

static void end_line(struct image_body *body, struct slice *slice)
{
    if (closes_body(body))
        body->is_open = false;
    else if (is_stray_command(body))
        slice->fault = "follows the picture, whose 'end' is missing";
    else
        decode_held_word(body, slice);
    if (body->line.width > 0)
        note_width(body, body->line.width);
    body->line = (struct body_line){0};
    if (slice->fault)
        return;
    if (slice->at < slice->end)
        slice->at += slice->at[0] == '\r' && slice->at[1] == '\n' ? 2 : 1;
    slice->lines_taken++;
}

/* Decodes until the slice is full, a line is at fault or the body closes. False if the text ran
 * out.
 */
static bool fill(struct image_body *body, struct slice *slice)
{
    while (slice->size < slice->room && !slice->fault && body->is_open) {
        if (slice->at == slice->end && (!slice->is_last || body->line.held_length == 0))
            return false;
        if (slice->at < slice->end && !is_line_end(*slice->at)) {
            if (!take_text(body, slice))
                return false;
        } else if (body->line.held_length >= SHORTEST_COMMAND && slice->size > 0) {
            /* What the word means depends on how far the decoder has got. */
            return true;
        } else {
            end_line(body, slice);
        }
    }
    return true;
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

static enum step read_slice(struct image_body *body, struct reader *reader,
                            const struct code_page *page, struct problem *problem)
{
    struct text pending = reader_pending(reader);
    size_t appetite = body->decoder ? body->decoder->appetite : SLICE_BYTES;
    /* An initialiser would zero all its bytes. */
    struct slice slice;
    pending.bytes = pending.length > 0 ? pending.bytes : "";
    slice.at = pending.bytes;
    slice.end = pending.bytes + pending.length;
    slice.is_last = reader->ended;
    slice.page = reader->encoding == ENCODING_BYTES ? page : &(struct code_page){0};
    slice.fault = NULL;
    slice.lines_taken = slice.size = 0;
    slice.room = appetite < SLICE_BYTES ? appetite : SLICE_BYTES;
    bool has_more = fill(body, &slice);
    reader_take_lines(reader, (size_t)(slice.at - pending.bytes), slice.lines_taken);
    if (slice.fault) {
        /* The client finds this number by the message's first word, and makes it the user's own. */
        problem_set(problem,
                    "line %" PRIu64 " %s; send the file through base64, and then a line 'end'",
                    reader->lines_taken + 1, slice.fault);
        return fail(body);
    }
    if (body->decoder && !body->decoder->take(body->decoder, slice.bytes, slice.size, problem))
        return fail(body);
    if (has_more)
        return body->is_open ? STEP_MORE : STEP_DONE;
    return reader->ended ? close_at_end_of_input(body, problem) : STEP_BLOCKED;
}

/* A measure of the time spent. */
static size_t work_done(const struct decoder *decoder)
{
    return decoder ? decoder->bytes_taken + decoder->pixel_work : 0;
}

enum step image_body_read(struct image_body *body, struct reader *reader,
                          const struct code_page *page, struct problem *problem)
{
    size_t end = work_done(body->decoder) + STEP_WORK;
    enum step step;
    do
        step = read_slice(body, reader, page, problem);
    while (step == STEP_MORE && work_done(body->decoder) < end);
    return step;
}

void image_body_end(struct image_body *body)
{
    if (body->decoder)
        body->decoder->destroy(body->decoder);
    *body = (struct image_body){0};
}
