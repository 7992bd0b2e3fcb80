#include "ppm.h"

#include "store.h"

enum {
    APPETITE = 48 * 1024,
    RUN_PIXELS = 256,
    DEEPEST_CODE = (1 << DEPTH_LIMIT) - 1,
};

static uint32_t rescaled(uint32_t level, uint32_t highest, uint32_t new_highest)
{
    return level < highest ? (level * new_highest + highest / 2) / highest : new_highest;
}

/* The screen rounds these 16 bits again, so they are moved by one if that would miss its code. */
static uint32_t deep_level(uint32_t level, uint32_t highest)
{
    uint32_t wide = rescaled(level, highest, CHANNEL_MAX);
    return wide + rescaled(level, highest, DEEPEST_CODE) -
           rescaled(wide, CHANNEL_MAX, DEEPEST_CODE);
}

/* Stretches the file's levels over the whole of 8 bits, or of 16 for a deep image. */
static void stretch(const struct netpbm_header *header, bool is_deep, const uint8_t *bytes,
                    size_t levels, uint8_t *stretched)
{
    for (size_t i = 0; i < levels; i++) {
        uint32_t level = netpbm_level_size(header) == 2 ? wide_level(bytes + 2 * i) : bytes[i];
        level = is_deep ? deep_level(level, header->highest)
                        : rescaled(level, header->highest, UINT8_MAX);
        if (is_deep)
            *stretched++ = (uint8_t)(level >> 8);
        *stretched++ = (uint8_t)level;
    }
}

/* Stores some of `count` whole pixels, within one row, and returns how many. */
static size_t store_run(const struct netpbm_header *header, struct decoder *decoder,
                        const uint8_t *bytes, size_t count)
{
    const struct image_layout layout = decoder->layout;
    uint8_t stretched[6 * RUN_PIXELS];
    struct pixel_run run = {decoder->pixels_done % layout.width,
                            decoder->pixels_done / layout.width, 1, 0};
    run.count = min32((int32_t)count, layout.width - run.x);
    if (header->highest != (layout.is_deep ? CHANNEL_MAX : UINT8_MAX)) {
        run.count = min32(run.count, RUN_PIXELS);
        stretch(header, layout.is_deep, bytes, 3 * (size_t)run.count, stretched);
        bytes = stretched;
    }
    store_pixels(decoder, run, bytes, 3);
    decoder->is_complete = decoder_has_all_pixels(decoder);
    return (size_t)run.count;
}

/* Returns the bytes that it took. */
static size_t read_pixels(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes,
                          size_t size)
{
    const size_t pixel_size = 3 * netpbm_level_size(&reader->header);
    if (reader->partial_length == 0 && size >= pixel_size)
        return pixel_size * store_run(&reader->header, decoder, bytes, size / pixel_size);
    reader->partial[reader->partial_length++] = *bytes;
    reader->partial_length %= pixel_size;
    if (reader->partial_length == 0)
        store_run(&reader->header, decoder, reader->partial, 1);
    return 1;
}

static bool read_header(struct netpbm_header *header, struct decoder *decoder, uint8_t byte)
{
    enum step step = netpbm_header_take(header, byte, decoder->problem);
    if (step != STEP_DONE)
        return step == STEP_MORE;
    decoder->appetite = APPETITE;
    return image_check_size(header->width, header->height, decoder->problem) &&
           store_begin(decoder,
                       (struct image_layout){(int32_t)header->width, (int32_t)header->height,
                                             .is_deep = header->highest > UINT8_MAX},
                       true);
}

bool ppm_read(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size && !decoder->is_complete;) {
        if (decoder->image)
            at += read_pixels(reader, decoder, bytes + at, size - at);
        else if (!read_header(&reader->header, decoder, bytes[at++]))
            return false;
    }
    return true;
}
