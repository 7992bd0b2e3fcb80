#include "png_reader.h"

#include <string.h>

#include "store.h"

enum {
    SIGNATURE = 8,
    CHECKSUM = 4,
    LONGEST_PALETTE = 3 * 256,
    /* Deflate expands a byte to 1032 at most, so a step makes about a million pixels at most. */
    APPETITE_PER_BIT = 128,
};

static void report(png_structp png, png_const_charp cause)
{
    struct png_reader *reader = png_get_error_ptr(png);
    problem_set(reader->decoder->problem, "the PNG file is damaged: %s; make it again", cause);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp warning)
{
    (void)png, (void)warning;
}

static void start_image(png_structp png, png_infop info)
{
    struct decoder *decoder = ((struct png_reader *)png_get_progressive_ptr(png))->decoder;
    struct image_layout file = {(int32_t)png_get_image_width(png, info),
                                (int32_t)png_get_image_height(png, info),
                                png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA ||
                                    png_get_valid(png, info, PNG_INFO_tRNS),
                                png_get_bit_depth(png, info) > 8};
    if (!image_check_size((uint32_t)file.width, (uint32_t)file.height, decoder->problem) ||
        !store_begin(decoder, file, png_get_interlace_type(png, info) == PNG_INTERLACE_NONE))
        png_longjmp(png, 1);
    decoder->appetite = (size_t)APPETITE_PER_BIT * png_get_bit_depth(png, info) *
                        png_get_channels(png, info) / store_pixel_cost(decoder);
    png_set_expand(png);
    if (!decoder->layout.is_deep)
        png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_read_update_info(png, info);
}

/* The passes of an interlaced file come as small pictures of their own. */
static void take_row(png_structp png, png_bytep bytes, png_uint_32 number, int pass)
{
    const struct png_reader *reader = png_get_progressive_ptr(png);
    int32_t width = reader->decoder->layout.width;
    struct pixel_run run = {0, (int32_t)number, 1, width};
    if (png_get_interlace_type(png, reader->info) != PNG_INTERLACE_NONE)
        run = (struct pixel_run){PNG_PASS_START_COL(pass), PNG_ROW_FROM_PASS_ROW(run.y, pass),
                                 PNG_PASS_COL_OFFSET(pass), PNG_PASS_COLS(width, pass)};
    store_pixels(reader->decoder, run, bytes, png_get_channels(png, reader->info));
}

static void end_image(png_structp png, png_infop info)
{
    struct decoder *decoder = ((struct png_reader *)png_get_progressive_ptr(png))->decoder;
    (void)info;
    if (!decoder_has_all_pixels(decoder))
        png_error(png, "some of its rows are missing or unreadable");
    decoder->is_complete = true;
}

static bool start(struct png_reader *reader)
{
    reader->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, report, ignore);
    reader->info = reader->png ? png_create_info_struct(reader->png) : NULL;
    if (!reader->info)
        return false;
    png_set_progressive_read_fn(reader->png, reader, start_image, take_row, end_image);
    /* image_check_size() has lower limits, and explains them. */
    png_set_user_limits(reader->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_crc_action(reader->png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
#ifdef PNG_IGNORE_ADLER32
    /* Each chunk's checksum already covers the data. */
    png_set_option(reader->png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
#endif
    reader->left = SIGNATURE;
    return true;
}

/* libpng buffers every chunk but IDAT whole, in quadratic time, so optional chunks are skipped. */
static void start_chunk(struct png_reader *reader)
{
    uint32_t length = png_get_uint_31(reader->png, reader->header);
    const uint8_t *name = reader->header + 4;
    reader->header_length = 0;
    reader->left = (uint64_t)length + CHECKSUM;
    reader->skips = *name >= 'a' && *name <= 'z' && memcmp(name, "tRNS", 4) != 0;
    if (reader->skips)
        return;
    if (length > LONGEST_PALETTE && memcmp(name, "IDAT", 4) != 0)
        png_error(reader->png, "a chunk is too long");
    png_process_data(reader->png, reader->info, reader->header, CHUNK_HEADER);
}

static void read_chunks(struct png_reader *reader, const uint8_t *bytes, size_t size)
{
    for (size_t taken; size > 0 && !reader->decoder->is_complete; bytes += taken, size -= taken) {
        taken = reader->left == 0 ? 1 : reader->left < size ? (size_t)reader->left : size;
        if (reader->left == 0) {
            reader->header[reader->header_length++] = *bytes;
            if (reader->header_length == CHUNK_HEADER)
                start_chunk(reader);
            continue;
        }
        reader->left -= taken;
        if (!reader->skips)
            png_process_data(reader->png, reader->info, (png_bytep)bytes, taken);
    }
}

bool png_reader_read(struct png_reader *reader, struct decoder *decoder, const uint8_t *bytes,
                     size_t size)
{
    reader->decoder = decoder;
    if (!reader->png && !start(reader))
        return problem_out_of_memory(decoder->problem);
    if (setjmp(png_jmpbuf(reader->png)))
        return false;
    read_chunks(reader, bytes, size);
    return true;
}

void png_reader_finish(struct png_reader *reader)
{
    png_destroy_read_struct(&reader->png, &reader->info, NULL);
}
