/* Decodes a JPEG with libjpeg, and tells padding from damage. */
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

/* jpeglib.h needs stdio.h before it. */
#include <jpeglib.h>

#include <jerror.h>

#include "formats.h"
#include "image/image.h"
#include "pixmap.h"

enum {
    /* Past the daemon's limits, libjpeg halves the sides as it decodes. */
    MOST_REDUCTION = 2,
    /* So many unused bytes before a marker are harmless, whatever they hold. */
    SLACK = 8,
};

struct decoding {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf on_error;
    struct problem *problem;
    const uint8_t *checked; /* the padding before this has been accounted for */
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

/* The length of the run of one repeated byte that stops at `end`. */
static size_t run_before(const uint8_t *start, const uint8_t *end)
{
    const uint8_t *at = end;
    while (at > start && at[-1] == end[-1])
        at--;
    return (size_t)(end - at);
}

/* In a file whose shortest code ends a block, a flat area is itself a long run of zeros. */
static bool has_runs_of_its_own(const struct jpeg_decompress_struct *jpeg)
{
    const JHUFF_TBL *table = jpeg->ac_huff_tbl_ptrs[0];
    return jpeg->progressive_mode || !table || table->huffval[0] == 0;
}

/*
 * Judges the bytes that libjpeg has skipped to reach a marker. Padding is one repeated byte. Other
 * bytes show that decoding lost its place, and so does padding that was decoded as pixels.
 */
static bool is_padding(struct decoding *decoding, size_t skipped)
{
    const uint8_t *start = decoding->checked;
    const uint8_t *marker = decoding->jpeg.src->next_input_byte;
    if (decoding->jpeg.input_scan_number == 0)
        return true;
    size_t run = run_before(start, marker);
    /* The count includes what was left before earlier restart markers, with no warning then. */
    size_t allowed = run + SLACK;
    for (const uint8_t *at = start; at + 1 < marker; at++) {
        if (at[0] == MARKER_START && marker_is_restart(at[1]))
            allowed += run_before(start, at);
    }
    decoding->checked = marker;
    return skipped <= SLACK || (skipped <= allowed && (run <= skipped + 2 * (size_t)SLACK ||
                                                       has_runs_of_its_own(&decoding->jpeg)));
}

/* libjpeg only warns of missing or corrupt data, and makes up the pixels. */
static void judge_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
        code == JWRN_NOT_SEQUENTIAL)
        return;
    if (code != JWRN_EXTRANEOUS_DATA ||
        !is_padding(jpeg->client_data, (unsigned)jpeg->err->msg_parm.i[0]))
        fail(jpeg);
}

/* For a file with no end marker, which may stop between two scans with no warning. */
static bool has_every_scan(const struct jpeg_decompress_struct *jpeg)
{
    for (int i = 0; i < jpeg->num_components; i++) {
        /* A component gets its table at its first scan. */
        if (!jpeg->comp_info[i].quant_table)
            return false;
        for (int k = 0; jpeg->progressive_mode && k < DCTSIZE2; k++) {
            if (jpeg->coef_bits[i][k] != 0)
                return false;
        }
    }
    /* Arithmetic coding cannot tell that its data is cut short. */
    return !jpeg->arith_code;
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

static void read_rows(struct jpeg_decompress_struct *jpeg, const struct pixmap *pixmap)
{
    JSAMPARRAY row =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 4 * jpeg->output_width, 1);
    for (uint32_t y = 0; y < jpeg->output_height; y++) {
        jpeg_read_scanlines(jpeg, row, 1);
        if (jpeg->out_color_space == JCS_CMYK)
            inks_to_rgb(*row, jpeg->output_width, jpeg->saw_Adobe_marker);
        pixmap_put(pixmap, 0, y, 1, *row);
    }
}

static bool decode(struct decoding *decoding, size_t size, struct conversion *conversion)
{
    struct jpeg_decompress_struct *jpeg = &decoding->jpeg;
    if (setjmp(decoding->on_error))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, decoding->checked, size);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->out_color_space != JCS_CMYK)
        jpeg->out_color_space = JCS_RGB;
    if (!choose_size(jpeg, decoding->problem))
        return false;
    struct pixmap pixmap = {jpeg->output_width, jpeg->output_height,
                            .orientation = conversion->file.orientation};
    if (!pixmap_start(&pixmap, conversion))
        return false;
    jpeg_start_decompress(jpeg);
    if (!conversion->file.has_end_marker && !has_every_scan(jpeg))
        ERREXIT(jpeg, JERR_INPUT_EOF);
    read_rows(jpeg, &pixmap);
    jpeg_finish_decompress(jpeg);
    return pixmap_finish(&pixmap, conversion);
}

bool jpeg_decode(const uint8_t *bytes, size_t size, struct conversion *conversion)
{
    struct decoding decoding = {.problem = &conversion->problem, .checked = bytes};
    decoding.jpeg.err = jpeg_std_error(&decoding.errors);
    decoding.jpeg.client_data = &decoding;
    decoding.errors.error_exit = fail;
    decoding.errors.emit_message = judge_message;
    bool is_decoded = decode(&decoding, size, conversion);
    jpeg_destroy_decompress(&decoding.jpeg);
    return is_decoded;
}
