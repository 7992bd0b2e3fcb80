#include "ppm.h"

#include "rgb.h"

enum {
    WIDTH,
    HEIGHT,
    HIGHEST,
    NUMBERS,
    LARGEST_NUMBER = 400000000,
    APPETITE = 48 * 1024,
};

static bool fail(struct decoder *decoder, const char *cause)
{
    return problem_set(decoder->problem, "the PPM file is damaged: %s; make it again", cause);
}

static bool end_header(const struct ppm_reader *reader, struct decoder *decoder)
{
    const uint32_t *numbers = reader->numbers;
    if (numbers[WIDTH] == 0 || numbers[HEIGHT] == 0)
        return fail(decoder, "it has no pixels");
    if (numbers[HIGHEST] == 0 || numbers[HIGHEST] > UINT16_MAX)
        return fail(decoder, "its highest level is not from 1 to 65535");
    decoder->appetite = APPETITE;
    decoder->image =
        image_create(numbers[WIDTH], numbers[HEIGHT], decoder->account, decoder->problem);
    return decoder->image;
}

static bool read_header(struct ppm_reader *reader, struct decoder *decoder, uint8_t byte)
{
    uint32_t *number = &reader->numbers[reader->numbers_done];
    reader->in_comment = byte == '#' || (reader->in_comment && byte != '\n' && byte != '\r');
    if (reader->in_comment)
        return true;
    if (byte >= '0' && byte <= '9' && *number <= LARGEST_NUMBER) {
        *number = *number * 10 + byte - '0';
        reader->in_number = true;
        return true;
    }
    if (byte != ' ' && (byte < '\t' || byte > '\r'))
        return fail(decoder, "its header is not three numbers");
    reader->numbers_done += reader->in_number;
    reader->in_number = false;
    return reader->numbers_done < NUMBERS || end_header(reader, decoder);
}

static uint32_t pixel_of(const uint8_t *sample, uint32_t highest)
{
    uint32_t pixel = UINT8_MAX;
    for (size_t i = 0; i < 3; i++) {
        uint32_t level =
            highest > UINT8_MAX ? (uint32_t)sample[2 * i] << 8 | sample[2 * i + 1] : sample[i];
        pixel = pixel << 8 | (level < highest ? (level * 255 + highest / 2) / highest : 255);
    }
    return pixel;
}

/* Returns the bytes that it took. */
static size_t read_pixels(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes,
                          size_t size)
{
    uint32_t highest = reader->numbers[HIGHEST];
    uint32_t *pixels = decoder->image->pixels + decoder->pixels_done;
    uint32_t left = reader->numbers[WIDTH] * reader->numbers[HEIGHT] - decoder->pixels_done;
    uint32_t count = 0;
    size_t taken = 1;
    if (highest == UINT8_MAX && reader->sample_length == 0 && size >= 3) {
        count = size / 3 < left ? (uint32_t)(size / 3) : left;
        taken = 3 * (size_t)count;
        pixels_from_bytes(pixels, 1, bytes, 3, count);
    } else {
        reader->sample[reader->sample_length++] = *bytes;
        reader->sample_length %= highest > UINT8_MAX ? 6 : 3;
        if (reader->sample_length == 0)
            pixels[count++] = pixel_of(reader->sample, highest);
    }
    decoder->pixels_done += count;
    decoder->is_complete = count == left;
    return taken;
}

bool ppm_read(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size && !decoder->is_complete;) {
        if (decoder->image)
            at += read_pixels(reader, decoder, bytes + at, size - at);
        else if (!read_header(reader, decoder, bytes[at++]))
            return false;
    }
    return true;
}
