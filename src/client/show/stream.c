#include "stream.h"

#include <string.h>

#include "image/image.h"

static bool is_padding(const uint8_t *bytes, size_t length)
{
    return *bytes == 0 || *bytes == ' ' || (*bytes >= '\t' && *bytes <= '\r') ||
           (length > 1 && bytes[0] == MARKER_START && bytes[1] == MARKER_START);
}

static void skip_padding(struct conversion *conversion)
{
    const uint8_t *bytes = input_bytes(conversion);
    const size_t length = buffer_length(&conversion->input);
    size_t at = conversion->surplus < length ? conversion->surplus : length;
    conversion->surplus -= at;
    while (at < length && is_padding(bytes + at, length - at))
        at++;
    buffer_consume(&conversion->input, at);
}

static enum step refuse_kind(struct conversion *conversion)
{
    uint8_t magic[MAGIC_SIZE] = {0};
    if (buffer_length(&conversion->input) >= MAGIC_SIZE)
        memcpy(magic, input_bytes(conversion), MAGIC_SIZE);
    problem_set(&conversion->problem,
                "the file is %s, not a PNG, JPEG, BMP, PPM, PGM or PBM; convert it to PNG",
                file_kind_name(magic));
    return STEP_FAILED;
}

/*
 * One file may end in bytes that are no picture, and they are ignored. In a stream they are a
 * damaged picture, and it is a stream if a file like the first comes before or after them.
 */
static enum step skip_trailer(struct stream *stream)
{
    struct conversion *conversion = &stream->conversion;
    const size_t length = buffer_length(&conversion->input);
    /* A photograph's trailer may hold anything, even a video. */
    const bool is_photograph = stream->last_jpeg.has_exif || stream->last_jpeg.has_google_notes;
    stream->is_lost = true;
    if (!is_photograph && (stream->pictures_done > 1 || memmem(input_bytes(conversion), length,
                                                               stream->opening, OPENING_SIZE))) {
        problem_set(&conversion->problem, "the stream is damaged: no picture starts here; check "
                                          "that what writes it adds nothing between pictures");
        return STEP_FAILED;
    }
    buffer_consume(&conversion->input, length < OPENING_SIZE ? 0 : length - (OPENING_SIZE - 1));
    return STEP_BLOCKED;
}

/* STEP_BLOCKED if no picture starts in the input so far. */
static enum step find_start(struct stream *stream)
{
    struct conversion *conversion = &stream->conversion;
    const bool is_first = stream->pictures_done == 0;
    if (!is_first && !stream->is_lost)
        skip_padding(conversion);
    const size_t length = buffer_length(&conversion->input);
    if (!conversion->has_ended && length < OPENING_SIZE)
        return STEP_BLOCKED;
    if (is_first && length == 0) {
        problem_set(&conversion->problem, "the file is empty; check what made it");
        return STEP_FAILED;
    }
    if (length >= MAGIC_SIZE && !stream->is_lost)
        stream->kind = file_kind_of(input_bytes(conversion));
    if (stream->kind == FILE_OTHER)
        return is_first              ? refuse_kind(conversion)
               : length < MAGIC_SIZE ? STEP_BLOCKED
                                     : skip_trailer(stream);
    if (is_first && length >= OPENING_SIZE)
        memcpy(stream->opening, input_bytes(conversion), OPENING_SIZE);
    if (stream->kind != FILE_JPEG)
        stream->last_jpeg = (struct file_state){0};
    conversion->file = (struct file_state){0};
    return STEP_DONE;
}

/* STEP_MORE for a JPEG that is only an attachment of the photograph before it. */
static enum step take_jpeg(struct stream *stream)
{
    struct conversion *conversion = &stream->conversion;
    struct file_state *last = &stream->last_jpeg;
    enum step step = STEP_MORE;
    if (!jpeg_find_end(conversion))
        return STEP_BLOCKED;
    if (last->picture_count > 1) {
        last->picture_count--;
    } else if (!last->has_google_notes || conversion->file.has_exif) {
        step = jpeg_convert(conversion) ? STEP_DONE : STEP_FAILED;
        *last = conversion->file;
    }
    buffer_consume(&conversion->input, conversion->file.scanned);
    return step;
}

static enum step convert(struct stream *stream)
{
    struct conversion *conversion = &stream->conversion;
    if (buffer_length(&conversion->input) > IMAGE_FILE_LIMIT) {
        problem_set(&conversion->problem, "the file is past the limit of %d MiB; make it smaller",
                    IMAGE_FILE_LIMIT >> 20);
        return STEP_FAILED;
    }
    switch (stream->kind) {
    case FILE_PNG:
        return png_convert(conversion);
    case FILE_JPEG:
        return take_jpeg(stream);
    case FILE_BMP:
        return bmp_convert(conversion);
    default:
        return netpbm_convert(conversion);
    }
}

enum stream_step stream_next(struct stream *stream)
{
    enum step step;
    do {
        step = stream->kind == FILE_OTHER ? find_start(stream) : STEP_DONE;
        if (step == STEP_DONE)
            step = convert(stream);
        if (step == STEP_BLOCKED)
            return stream->conversion.has_ended ? STREAM_OVER : STREAM_NEEDS_INPUT;
        stream->kind = FILE_OTHER;
    } while (step == STEP_MORE);
    stream->pictures_done += step == STEP_DONE;
    return step == STEP_DONE ? STREAM_PICTURE : STREAM_FAILED;
}

void stream_release(struct stream *stream)
{
    buffer_release(&stream->conversion.input);
    buffer_release(&stream->conversion.output);
}
