/*
 * BMP: with a palette, run lengths or channel masks, from the top down or the bottom up.
 *
 * The small library for it, stb_image, refuses run lengths and channels of over 8 bits, and does
 * not notice a file that is cut short. Panel makers' test pictures must be read exactly, or
 * refused.
 */
#include <stdlib.h>
#include <string.h>

#include "image/image.h"
#include "pixmap.h"

/* Where the fields lie in the file. An OS/2 header has a layout of its own after the width. */
enum {
    AT_FILE_SIZE = 2,
    AT_PIXELS_OFFSET = 10,
    AT_HEADER = 14,
    AT_WIDTH = 18,
    AT_HEIGHT = 22,
    AT_BITS = 28,
    AT_COMPRESSION = 30,
    AT_PIXELS_SIZE = 34,
    AT_MASKS = 54,
    OS2_AT_HEIGHT = 20,
    OS2_AT_BITS = 24,
};

enum {
    OS2_HEADER = 12,
    PLAIN_HEADER = 40,
    HEADER_WITH_ALPHA = 56,
    ALPHA = 3,
    /* Such as a colour profile. A file's stated size that leaves more than this is not believed. */
    MOST_SURPLUS = 4 << 20,
};

enum compression {
    PLAIN,
    RUNS_8,
    RUNS_4,
    MASKS,
    ALPHA_MASKS = 6
};

/* In run lengths, what may follow a count of 0. */
enum escape {
    END_OF_ROW,
    END_OF_PIXELS,
    JUMP
};

struct bmp {
    const uint8_t *bytes;
    size_t length;
    uint32_t header_size, offset, width, height, bits, compression;
    bool is_top_down;
    uint32_t masks[4]; /* red, green, blue and alpha */
    uint8_t palette[256][3];
    size_t row_step, size; /* of the pixels */
};

/* Little-endian. What lies past the end reads as 0. */
static uint32_t number_at(const struct bmp *bmp, size_t at, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size && at + i < bmp->length; i++)
        value |= (uint32_t)bmp->bytes[at + i] << 8 * i;
    return value;
}

static bool refuse(struct problem *problem, const char *cause)
{
    return problem_set(
        problem, "the BMP is damaged, or of a rare kind (%s); copy it again, or convert it to PNG",
        cause);
}

static bool has_runs(const struct bmp *bmp)
{
    return bmp->compression == RUNS_8 || bmp->compression == RUNS_4;
}

static bool has_known_pixels(const struct bmp *bmp)
{
    if (has_runs(bmp))
        return bmp->bits == (bmp->compression == RUNS_8 ? 8 : 4);
    if (bmp->bits == 16 || bmp->bits == 24 || bmp->bits == 32)
        return bmp->compression <= MASKS || bmp->compression == ALPHA_MASKS;
    return bmp->compression == PLAIN && bmp->bits > 0 && 8 % bmp->bits == 0;
}

static uint32_t highest_of(uint32_t mask)
{
    return mask ? mask >> __builtin_ctz(mask) : 0;
}

static bool read_masks(struct bmp *bmp)
{
    const bool has_alpha = bmp->compression == ALPHA_MASKS || bmp->header_size >= HEADER_WITH_ALPHA;
    for (size_t i = 0; i < (has_alpha ? 4 : 3); i++) {
        if (bmp->compression >= MASKS)
            bmp->masks[i] = number_at(bmp, AT_MASKS + 4 * i, 4);
        else if (i != ALPHA)
            bmp->masks[i] = bmp->bits == 16 ? 0x7c00U >> 5 * i : 0xff0000U >> 8 * i;
        const uint32_t highest = highest_of(bmp->masks[i]);
        if (highest > UINT16_MAX || (highest & (highest + 1)) != 0)
            return false;
    }
    return true;
}

/* Colours that the palette lacks are black. */
static void read_palette(struct bmp *bmp)
{
    const size_t step = bmp->header_size == OS2_HEADER ? 3 : 4;
    size_t at = AT_HEADER + bmp->header_size;
    for (size_t index = 0; index < 256 && at + step <= bmp->offset; index++, at += step) {
        for (size_t i = 0; i < 3; i++)
            bmp->palette[index][i] = bmp->bytes[at + 2 - i];
    }
}

/* The input holds all that comes before the pixels. */
static bool read_header(struct bmp *bmp, struct problem *problem)
{
    const bool is_os2 = bmp->header_size == OS2_HEADER;
    const uint32_t height = number_at(bmp, is_os2 ? OS2_AT_HEIGHT : AT_HEIGHT, is_os2 ? 2 : 4);
    if ((!is_os2 && bmp->header_size < PLAIN_HEADER) ||
        bmp->offset < (uint64_t)AT_HEADER + bmp->header_size)
        return refuse(problem, "its header is unknown");
    bmp->width = number_at(bmp, AT_WIDTH, is_os2 ? 2 : 4);
    bmp->is_top_down = height > INT32_MAX;
    bmp->height = bmp->is_top_down ? -height : height;
    bmp->bits = number_at(bmp, is_os2 ? OS2_AT_BITS : AT_BITS, 2);
    bmp->compression = is_os2 ? PLAIN : number_at(bmp, AT_COMPRESSION, 4);
    if (bmp->width == 0 || bmp->height == 0)
        return refuse(problem, "it has no pixels");
    if (!has_known_pixels(bmp) || !read_masks(bmp))
        return refuse(problem, "its pixels are stored in an unknown way");
    if (!image_check_size(bmp->width, bmp->height, problem))
        return false;
    read_palette(bmp);
    const size_t row_size = (bmp->width * bmp->bits + 7) / 8;
    bmp->row_step = (row_size + 3) / 4 * 4;
    bmp->size = has_runs(bmp) ? number_at(bmp, AT_PIXELS_SIZE, 4)
                              : bmp->row_step * (bmp->height - 1) + row_size;
    if (bmp->size == 0)
        bmp->size = number_at(bmp, AT_FILE_SIZE, 4) - bmp->offset;
    return true;
}

/* A pixel's bits, as a palette's index or for the masks. Several in a byte go from its top down. */
static uint32_t value_at(const struct bmp *bmp, size_t row, size_t x)
{
    const size_t bit = x * bmp->bits;
    if (bmp->bits >= 8)
        return number_at(bmp, row + bit / 8, bmp->bits / 8);
    return number_at(bmp, row + bit / 8, 1) >> (8 - bmp->bits - bit % 8) & ((1U << bmp->bits) - 1);
}

/* Many programs name an alpha channel and leave it all zero, meaning opaque. */
static bool uses_alpha(const struct bmp *bmp)
{
    for (size_t y = 0; y < bmp->height && bmp->masks[ALPHA]; y++) {
        for (size_t x = 0; x < bmp->width; x++) {
            if (value_at(bmp, bmp->offset + y * bmp->row_step, x) & bmp->masks[ALPHA])
                return true;
        }
    }
    return false;
}

static uint8_t *put_pixel(const struct bmp *bmp, const struct pixmap *pixmap, uint32_t value,
                          uint8_t *to)
{
    if (bmp->bits <= 8)
        return mempcpy(to, bmp->palette[value], 3);
    const uint32_t top = pixmap->is_deep ? UINT16_MAX : UINT8_MAX;
    for (size_t i = 0; i < (pixmap->has_alpha ? 4 : 3); i++) {
        const uint32_t highest = highest_of(bmp->masks[i]);
        uint32_t level = highest ? value >> __builtin_ctz(bmp->masks[i]) & highest : 0;
        if (highest != top && highest > 0)
            level = (level * top + highest / 2) / highest;
        if (pixmap->is_deep)
            *to++ = (uint8_t)(level >> 8);
        *to++ = (uint8_t)level;
    }
    return to;
}

static void read_rows(const struct bmp *bmp, const struct pixmap *pixmap, uint8_t *row)
{
    for (uint32_t y = 0; y < bmp->height; y++) {
        uint8_t *to = row;
        for (size_t x = 0; x < bmp->width; x++)
            to = put_pixel(bmp, pixmap, value_at(bmp, bmp->offset + y * bmp->row_step, x), to);
        pixmap_put(pixmap, 0, y, 1, row);
    }
}

/* Where run lengths have got to. */
struct place {
    size_t at;
    uint64_t x, y;
};

/* Takes one run or escape, drawing on `row`. Pixels past the width are a row's padding. */
static void read_run(const struct bmp *bmp, struct place *place, uint8_t *row)
{
    const uint32_t first = number_at(bmp, place->at++, 1);
    const size_t second_at = place->at++;
    const uint32_t second = number_at(bmp, second_at, 1);
    if (first > 0 || second > JUMP) {
        const uint32_t count = first > 0 ? first : second;
        for (size_t i = 0; i < count && place->x < bmp->width; i++) {
            uint32_t index = first > 0 ? value_at(bmp, second_at, i % (8 / bmp->bits))
                                       : value_at(bmp, place->at, i);
            memcpy(row + 3 * place->x++, bmp->palette[index], 3);
        }
        place->at += first > 0 ? 0 : (count * bmp->bits + 15) / 16 * 2;
    } else if (second == JUMP) {
        place->x += number_at(bmp, place->at++, 1);
        place->y += number_at(bmp, place->at++, 1);
    } else {
        place->x = 0;
        place->y = second == END_OF_ROW ? place->y + 1 : bmp->height;
    }
}

/* Pixels that the runs skip have the palette's first colour. False if the runs stop too soon. */
static bool read_runs(const struct bmp *bmp, const struct pixmap *pixmap, uint8_t *row)
{
    struct place place = {bmp->offset, 0, 0};
    for (uint32_t y = 0; y < bmp->height; y++) {
        for (size_t x = 0; x < bmp->width; x++)
            memcpy(row + 3 * x, bmp->palette[0], 3);
        while (place.y == y && (y + 1 < bmp->height || place.x < bmp->width)) {
            read_run(bmp, &place, row);
            if (place.at > bmp->offset + bmp->size)
                return false;
        }
        pixmap_put(pixmap, 0, y, 1, row);
    }
    return true;
}

static bool decode(const struct bmp *bmp, struct conversion *conversion)
{
    struct pixmap pixmap = {bmp->width, bmp->height, uses_alpha(bmp),
                            .orientation.flips_y = !bmp->is_top_down};
    for (size_t i = 0; i < 4; i++)
        pixmap.is_deep |= highest_of(bmp->masks[i]) > UINT8_MAX;
    if (!pixmap_start(&pixmap, conversion))
        return false;
    uint8_t *row = malloc(pixmap.pixel_size * bmp->width);
    if (!row)
        return problem_out_of_memory(&conversion->problem);
    bool is_whole = true;
    if (has_runs(bmp))
        is_whole = read_runs(bmp, &pixmap, row);
    else
        read_rows(bmp, &pixmap, row);
    free(row);
    return is_whole ? pixmap_finish(&pixmap, conversion)
                    : refuse(&conversion->problem, "some of its rows are missing");
}

enum step bmp_convert(struct conversion *conversion)
{
    struct bmp bmp = {.bytes = input_bytes(conversion),
                      .length = buffer_length(&conversion->input)};
    if (!bmp.bytes || bmp.length < AT_WIDTH)
        return await_input(conversion);
    bmp.offset = number_at(&bmp, AT_PIXELS_OFFSET, 4);
    bmp.header_size = number_at(&bmp, AT_HEADER, 4);
    if (bmp.length < bmp.offset)
        return await_input(conversion);
    if (!read_header(&bmp, &conversion->problem))
        return STEP_FAILED;
    if (bmp.length - bmp.offset < bmp.size)
        return await_input(conversion);
    const size_t end = bmp.offset + bmp.size;
    const size_t stated = number_at(&bmp, AT_FILE_SIZE, 4);
    bmp.length = end;
    if (!decode(&bmp, conversion))
        return STEP_FAILED;
    conversion->surplus = stated > end && stated - end <= MOST_SURPLUS ? stated - end : 0;
    buffer_consume(&conversion->input, end);
    return STEP_DONE;
}
