#include "jpeg.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

/* It needs stdio.h before it. */
#include <jpeglib.h>

#include <jerror.h>

#include "exif.h"
#include "image/image.h"

enum {
    EXIF_MARKER = JPEG_APP0 + 1,
    LONGEST_MARKER = 0xffff,
    /* Past the daemon's limits, libjpeg halves the sides as it decodes. */
    MOST_REDUCTION = 2,
    /* Cameras pad their data, but more than this shows that decoding has lost its place. */
    MOST_PADDING = 8,
};

struct decoding {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf on_error;
    struct problem *problem;
};

static void fail(j_common_ptr jpeg)
{
    struct decoding *decoding = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    problem_set(decoding->problem,
                "the JPEG is damaged, or of a rare kind (%s); copy it again, or convert it to PNG",
                message);
    longjmp(decoding->on_error, 1);
}

/* libjpeg only warns of missing or corrupt data, and makes up the pixels. */
static void judge_message(j_common_ptr jpeg, int level)
{
    const struct decoding *decoding = jpeg->client_data;
    int code = jpeg->err->msg_code;
    bool is_padding = code == JWRN_EXTRANEOUS_DATA && (decoding->jpeg.input_scan_number == 0 ||
                                                       jpeg->err->msg_parm.i[0] <= MOST_PADDING);
    if (level < 0 && !is_padding && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
        code != JWRN_NOT_SEQUENTIAL)
        fail(jpeg);
}

static struct orientation orientation_of(const struct jpeg_decompress_struct *jpeg)
{
    struct orientation orientation = {0};
    jpeg_saved_marker_ptr marker = jpeg->marker_list;
    while (marker && !exif_orientation(marker->data, marker->data_length, &orientation))
        marker = marker->next;
    return orientation;
}

static bool choose_size(struct jpeg_decompress_struct *jpeg, struct problem *problem)
{
    jpeg->scale_num = 1;
    for (jpeg->scale_denom = 1; jpeg->scale_denom <= MOST_REDUCTION; jpeg->scale_denom *= 2) {
        jpeg_calc_output_dimensions(jpeg);
        if (jpeg->output_width <= IMAGE_SIDE_LIMIT && jpeg->output_height <= IMAGE_SIDE_LIMIT &&
            jpeg->output_width * jpeg->output_height <= IMAGE_PIXEL_LIMIT)
            return true;
    }
    return problem_set(problem,
                       "a JPEG of %ux%u is past the limit of %d pixels a side and %d million in "
                       "all; make it smaller",
                       jpeg->image_width, jpeg->image_height, MOST_REDUCTION * IMAGE_SIDE_LIMIT,
                       MOST_REDUCTION * MOST_REDUCTION * IMAGE_PIXEL_LIMIT / 1000000);
}

/* In place. Adobe's programs store the inks inverted. */
static void inks_to_rgb(uint8_t *row, size_t width, bool is_inverted)
{
    unsigned flip = is_inverted ? 0 : 255;
    for (size_t x = 0; x < width; x++) {
        unsigned white = row[4 * x + 3] ^ flip;
        for (size_t i = 0; i < 3; i++)
            row[3 * x + i] = (uint8_t)(((row[4 * x + i] ^ flip) * white + 127) / 255);
    }
}

static bool read_rows(struct jpeg_decompress_struct *jpeg, struct orientation orientation,
                      struct buffer *ppm)
{
    ptrdiff_t width =
        (ptrdiff_t)(orientation.transposes ? jpeg->output_height : jpeg->output_width);
    ptrdiff_t height =
        (ptrdiff_t)(orientation.transposes ? jpeg->output_width : jpeg->output_height);
    size_t size = (size_t)(3 * width * height);
    char *corner =
        buffer_printf(ppm, "P6\n%td %td\n255\n", width, height) ? buffer_reserve(ppm, size) : NULL;
    if (!corner)
        return false;
    /* Where the first stored pixel goes, and the steps along a stored row and to the next. */
    corner += 3 * (orientation.flips_x * (width - 1) + orientation.flips_y * (height - 1) * width);
    ptrdiff_t across = orientation.flips_x ? -3 : 3;
    ptrdiff_t down = width * (orientation.flips_y ? -3 : 3);
    ptrdiff_t pixel_step = orientation.transposes ? down : across;
    ptrdiff_t row_step = orientation.transposes ? across : down;
    JSAMPARRAY row =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 4 * jpeg->output_width, 1);
    for (ptrdiff_t y = 0; y < (ptrdiff_t)jpeg->output_height; y++) {
        jpeg_read_scanlines(jpeg, row, 1);
        if (jpeg->out_color_space == JCS_CMYK)
            inks_to_rgb(*row, jpeg->output_width, jpeg->saw_Adobe_marker);
        for (ptrdiff_t x = 0; x < (ptrdiff_t)jpeg->output_width; x++)
            memcpy(corner + y * row_step + x * pixel_step, *row + 3 * x, 3);
    }
    buffer_commit(ppm, size);
    return true;
}

static bool decode(struct decoding *decoding, const struct buffer *file, struct buffer *ppm)
{
    struct jpeg_decompress_struct *jpeg = &decoding->jpeg;
    if (setjmp(decoding->on_error))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, (unsigned char *)buffer_data(file), buffer_length(file));
    jpeg_save_markers(jpeg, EXIF_MARKER, LONGEST_MARKER);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->out_color_space != JCS_CMYK)
        jpeg->out_color_space = JCS_RGB;
    if (!choose_size(jpeg, decoding->problem))
        return false;
    jpeg_start_decompress(jpeg);
    if (!read_rows(jpeg, orientation_of(jpeg), ppm))
        return problem_out_of_memory(decoding->problem);
    return jpeg_finish_decompress(jpeg);
}

bool jpeg_to_ppm(const struct buffer *file, struct buffer *ppm, struct problem *problem)
{
    struct decoding decoding = {.problem = problem};
    decoding.jpeg.err = jpeg_std_error(&decoding.errors);
    decoding.jpeg.client_data = &decoding;
    decoding.errors.error_exit = fail;
    decoding.errors.emit_message = judge_message;
    bool is_decoded = decode(&decoding, file, ppm);
    jpeg_destroy_decompress(&decoding.jpeg);
    return is_decoded;
}
