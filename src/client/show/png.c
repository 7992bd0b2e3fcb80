/* A PNG goes to the daemon as it is, unless it must be turned upright. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "pixmap.h"

enum {
    SIGNATURE = 8,
    CHUNK_HEADER = 8,
    CHECKSUM = 4,
};

/* Sets file.scanned to the PNG's size, or returns false. The EXIF chunk may follow the pixels, so
 * nothing can be sent before that. */
static bool find_end(struct conversion *conversion)
{
    struct file_state *file = &conversion->file;
    const size_t length = buffer_length(&conversion->input);
    file->scanned = file->scanned > 0 ? file->scanned : SIGNATURE;
    while (length >= file->scanned + CHUNK_HEADER) {
        const uint8_t *chunk = input_bytes(conversion) + file->scanned;
        const uint8_t *name = chunk + 4;
        const uint32_t size = png_get_uint_32(chunk);
        /* IEND is missing, and this is padding or the next file. The daemon checks the pixels. */
        if ((*name | 0x20) < 'a' || (*name | 0x20) > 'z' || size > PNG_UINT_31_MAX)
            return true;
        if (length - file->scanned < CHUNK_HEADER + size + CHECKSUM)
            break;
        file->scanned += CHUNK_HEADER + size + CHECKSUM;
        if (memcmp(name, "eXIf", 4) == 0 && !file->has_orientation)
            file->has_orientation =
                exif_orientation(chunk + CHUNK_HEADER, size, &file->orientation);
        if (memcmp(name, "IEND", 4) == 0)
            return true;
    }
    if (conversion->has_ended)
        file->scanned = length;
    return conversion->has_ended;
}

static bool pass_on(struct conversion *conversion)
{
    const size_t size = conversion->file.scanned;
    const size_t rest = buffer_length(&conversion->input) - size;
    if (size <= rest) {
        if (!buffer_append(&conversion->output, input_bytes(conversion), size))
            return false;
        buffer_consume(&conversion->input, size);
        return true;
    }
    /* The buffers change places, so that a large file is not held twice. */
    struct buffer file = conversion->input;
    if (!buffer_append(&conversion->output, input_bytes(conversion) + size, rest))
        return false;
    buffer_truncate(&file, size);
    conversion->input = conversion->output;
    conversion->output = file;
    return true;
}

struct turning {
    struct conversion *conversion;
    size_t bytes_read;
    uint8_t *row;
};

static void report(png_structp png, png_const_charp cause)
{
    struct turning *turning = png_get_error_ptr(png);
    problem_set(&turning->conversion->problem, "the PNG file is damaged: %s; make it again", cause);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp warning)
{
    (void)png, (void)warning;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size)
{
    struct turning *turning = png_get_io_ptr(png);
    if (size > turning->conversion->file.scanned - turning->bytes_read)
        png_error(png, "it is cut short");
    memcpy(bytes, input_bytes(turning->conversion) + turning->bytes_read, size);
    turning->bytes_read += size;
}

/* The passes of an interlaced file come as small pictures of their own. */
static void read_pass(png_structp png, const struct pixmap *pixmap, uint8_t *row, uint32_t pass)
{
    const uint32_t x = PNG_PASS_START_COL(pass);
    for (uint32_t y = PNG_PASS_START_ROW(pass); y < pixmap->height && x < pixmap->width;
         y += 1U << PNG_PASS_ROW_SHIFT(pass)) {
        png_read_row(png, row, NULL);
        pixmap_put(pixmap, x, y, 1U << PNG_PASS_COL_SHIFT(pass), row);
    }
}

static bool read_turned(png_structp png, png_infop info, struct turning *turning)
{
    struct conversion *conversion = turning->conversion;
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, turning, read_bytes);
    png_read_info(png, info);
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_read_update_info(png, info);
    struct pixmap pixmap = {png_get_image_width(png, info), png_get_image_height(png, info),
                            png_get_channels(png, info) == 4, png_get_bit_depth(png, info) > 8,
                            .orientation = conversion->file.orientation};
    if (!pixmap_start(&pixmap, conversion))
        return false;
    if (!(turning->row = malloc(png_get_rowbytes(png, info))))
        return false;
    const bool is_interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
    for (uint32_t pass = 0; is_interlaced && pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
        read_pass(png, &pixmap, turning->row, pass);
    for (uint32_t y = 0; !is_interlaced && y < pixmap.height; y++) {
        png_read_row(png, turning->row, NULL);
        pixmap_put(&pixmap, 0, y, 1, turning->row);
    }
    return pixmap_finish(&pixmap, conversion);
}

static bool turn_upright(struct conversion *conversion)
{
    struct turning turning = {.conversion = conversion};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &turning, report, ignore);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool is_turned = info && read_turned(png, info, &turning);
    png_destroy_read_struct(&png, &info, NULL);
    free(turning.row);
    buffer_consume(&conversion->input, conversion->file.scanned);
    return is_turned;
}

enum step png_convert(struct conversion *conversion)
{
    if (!find_end(conversion))
        return STEP_BLOCKED;
    const struct orientation turn = conversion->file.orientation;
    const bool is_upright = !turn.transposes && !turn.flips_x && !turn.flips_y;
    /* Any other failure replaces this. */
    problem_out_of_memory(&conversion->problem);
    return (is_upright ? pass_on(conversion) : turn_upright(conversion)) ? STEP_DONE : STEP_FAILED;
}
