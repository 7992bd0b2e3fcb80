/* PBM, PGM and PPM, as text or binary. Each becomes a binary PPM as its bytes come. */
#include <inttypes.h>
#include <string.h>

#include "formats.h"
#include "image/image.h"

/* The second character of the magic. */
enum {
    TEXT_BITS = '1',
    TEXT_GREY,
    TEXT_COLOR,
    BITS,
    GREY,
    COLOR,
};

enum {
    /* One byte of a PBM is eight pixels. */
    MOST_GROWTH = 8 * 3,
};

static bool is_bitmap(const struct file_state *file)
{
    return file->digit == TEXT_BITS || file->digit == BITS;
}

static bool has_color(const struct file_state *file)
{
    return file->digit == TEXT_COLOR || file->digit == COLOR;
}

static enum step read_header(struct conversion *conversion)
{
    struct file_state *file = &conversion->file;
    struct netpbm_header *header = &file->header;
    if (!file->digit) {
        file->digit = buffer_data(&conversion->input)[1];
        header->highest = is_bitmap(file) ? UINT8_MAX : 0;
        buffer_consume(&conversion->input, MAGIC_SIZE);
    }
    for (enum step step = STEP_MORE; step != STEP_DONE; buffer_consume(&conversion->input, 1)) {
        if (buffer_length(&conversion->input) == 0)
            return await_input(conversion);
        step = netpbm_header_take(header, *input_bytes(conversion), &conversion->problem);
        if (step == STEP_FAILED)
            return step;
    }
    if (!image_check_size(header->width, header->height, &conversion->problem))
        return STEP_FAILED;
    file->levels_left = (uint64_t)header->width * header->height * (has_color(file) ? 3 : 1);
    if (buffer_printf(&conversion->output, "P6\n%" PRIu32 " %" PRIu32 "\n%" PRIu32 "\n",
                      header->width, header->height, header->highest))
        return STEP_DONE;
    problem_out_of_memory(&conversion->problem);
    return STEP_FAILED;
}

/* Writes one channel, or all three for a grey, and returns the place after them. */
static uint8_t *put_level(struct file_state *file, uint8_t *to, uint32_t level)
{
    if (is_bitmap(file))
        level = level ? 0 : UINT8_MAX;
    for (int copies = has_color(file) ? 1 : 3; copies > 0; copies--) {
        if (netpbm_level_size(&file->header) == 2)
            *to++ = (uint8_t)(level >> 8);
        *to++ = (uint8_t)level;
    }
    file->levels_left--;
    return to;
}

/* Each row starts in a new byte. */
static uint8_t *put_bits(struct file_state *file, uint8_t *to, uint8_t bits)
{
    int shift = 7;
    do
        to = put_level(file, to, bits >> shift & 1);
    while (--shift >= 0 && file->levels_left % file->header.width != 0);
    return to;
}

/* NULL if the text is not a level. A bitmap's digits need no blanks between them. */
static uint8_t *put_text(struct file_state *file, uint8_t *to, uint8_t byte)
{
    enum step step = netpbm_number_take(&file->level, byte);
    const uint32_t level = file->level.value;
    if (step == STEP_FAILED || level > (is_bitmap(file) ? 1 : file->header.highest))
        return NULL;
    if (step == STEP_MORE && !(is_bitmap(file) && file->level.has_digits))
        return to;
    file->level = (struct netpbm_number){0};
    return put_level(file, to, level);
}

/* Takes the whole levels that have come, and returns the end of what it wrote, or NULL. */
static uint8_t *put_input(struct conversion *conversion, uint8_t *to)
{
    struct file_state *file = &conversion->file;
    const uint8_t *bytes = input_bytes(conversion);
    const size_t size = file->digit >= GREY ? netpbm_level_size(&file->header) : 1;
    const size_t length = buffer_length(&conversion->input) / size * size;
    size_t at = 0;
    if (file->digit == COLOR && length > 0) {
        at = length / size < file->levels_left ? length : (size_t)file->levels_left * size;
        to = mempcpy(to, bytes, at);
        file->levels_left -= at / size;
    }
    for (; to && at < length && file->levels_left > 0; at += size) {
        if (file->digit == GREY)
            to = put_level(file, to, size == 2 ? wide_level(bytes + at) : bytes[at]);
        else
            to =
                file->digit == BITS ? put_bits(file, to, bytes[at]) : put_text(file, to, bytes[at]);
    }
    buffer_consume(&conversion->input, at);
    /* The last number needs no blank after it. */
    return to && conversion->has_ended && file->level.has_digits ? put_text(file, to, '\n') : to;
}

enum step netpbm_convert(struct conversion *conversion)
{
    enum step step = conversion->file.levels_left > 0 ? STEP_DONE : read_header(conversion);
    if (step != STEP_DONE)
        return step;
    size_t most =
        buffer_length(&conversion->input) * (conversion->file.digit == COLOR ? 1 : MOST_GROWTH);
    uint8_t *room = (uint8_t *)buffer_reserve(&conversion->output, most + MOST_GROWTH);
    const uint8_t *end = room ? put_input(conversion, room) : NULL;
    if (end) {
        buffer_commit(&conversion->output, (size_t)(end - room));
        return conversion->file.levels_left == 0 ? STEP_DONE : await_input(conversion);
    }
    if (room)
        problem_set(&conversion->problem, "the file is damaged: a level is not a number from 0 to "
                                          "its highest; make it again");
    else
        problem_out_of_memory(&conversion->problem);
    return STEP_FAILED;
}
