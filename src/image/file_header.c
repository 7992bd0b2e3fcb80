#include "image/file_header.h"

#include <string.h>

enum {
    /* One more digit cannot overflow. */
    LARGEST_NUMBER = 400000000,
};

static const struct known_file {
    const char *magic, *name;
    enum file_kind kind;
} known_files[] = {
    {"\x89P", "a PNG", FILE_PNG},
    {"\xff\xd8", "a JPEG", FILE_JPEG},
    {"BM", "a BMP", FILE_BMP},
    {"P1", "a text PBM", FILE_NETPBM},
    {"P2", "a text PGM", FILE_NETPBM},
    {"P3", "a text PPM", FILE_NETPBM},
    {"P4", "a PBM", FILE_NETPBM},
    {"P5", "a PGM", FILE_NETPBM},
    {"P6", "a PPM", FILE_NETPBM},
    {"GI", "a GIF", FILE_OTHER},
    {"RI", "a WebP", FILE_OTHER},
    {"II", "a TIFF", FILE_OTHER},
    {"MM", "a TIFF", FILE_OTHER},
    {"<?", "an SVG", FILE_OTHER},
    {"<s", "an SVG", FILE_OTHER},
    {"%P", "a PDF", FILE_OTHER},
    {"\xef\xbb", "text with a byte-order mark", FILE_OTHER},
    {"\xff\xfe", "UTF-16 text", FILE_OTHER},
    {NULL, "of an unknown kind", FILE_OTHER},
};

static const struct known_file *look_up(const uint8_t magic[MAGIC_SIZE])
{
    const struct known_file *file = known_files;
    while (file->magic && memcmp(file->magic, magic, MAGIC_SIZE) != 0)
        file++;
    return file;
}

enum file_kind file_kind_of(const uint8_t magic[MAGIC_SIZE])
{
    return look_up(magic)->kind;
}

const char *file_kind_name(const uint8_t magic[MAGIC_SIZE])
{
    return look_up(magic)->name;
}

enum step netpbm_number_take(struct netpbm_number *number, uint8_t byte)
{
    number->in_comment = byte == '#' || (number->in_comment && byte != '\n' && byte != '\r');
    if (number->in_comment)
        return STEP_MORE;
    if (byte >= '0' && byte <= '9' && number->value <= LARGEST_NUMBER) {
        number->value = number->value * 10 + byte - '0';
        number->has_digits = true;
        return STEP_MORE;
    }
    if (byte != ' ' && (byte < '\t' || byte > '\r'))
        return STEP_FAILED;
    return number->has_digits ? STEP_DONE : STEP_MORE;
}

static enum step fail(struct problem *problem, const char *cause)
{
    problem_set(problem, "the file is damaged: %s; make it again", cause);
    return STEP_FAILED;
}

enum step netpbm_header_take(struct netpbm_header *header, uint8_t byte, struct problem *problem)
{
    enum step step = netpbm_number_take(&header->number, byte);
    if (step != STEP_DONE)
        return step == STEP_MORE ? step : fail(problem, "its header holds more than numbers");
    uint32_t value = header->number.value;
    header->number = (struct netpbm_number){0};
    if (header->height == 0) {
        if (value == 0)
            return fail(problem, "it has no pixels");
        *(header->width == 0 ? &header->width : &header->height) = value;
    } else {
        if (value == 0 || value > UINT16_MAX)
            return fail(problem, "its highest level is not from 1 to 65535");
        header->highest = value;
    }
    return header->height > 0 && header->highest > 0 ? STEP_DONE : STEP_MORE;
}
