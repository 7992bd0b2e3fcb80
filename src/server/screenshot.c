#include "server/screenshot.h"

#include <png.h>
#include <stdlib.h>

struct screenshot {
    struct buffer ppm; /* a PPM is a header and raw rows, so it is also the PNG's source */
    struct buffer png;
    const uint8_t *rows;
    uint32_t width, height, next_row;
    png_structp encoder; /* NULL for a PPM */
    png_infop header;
};

static bool copy_picture(struct screenshot *screenshot, const struct surface *picture)
{
    size_t row_size = 3 * (size_t)picture->width;
    size_t size = row_size * (size_t)picture->height;
    if (!buffer_printf(&screenshot->ppm, "P6\n%d %d\n255\n", picture->width, picture->height))
        return false;
    uint8_t *rows = (uint8_t *)buffer_reserve(&screenshot->ppm, size);
    if (!rows)
        return false;
    for (int32_t y = 0; y < picture->height; y++)
        surface_read_rgb(picture, 0, picture->width - 1, y, rows + (size_t)y * row_size);
    buffer_commit(&screenshot->ppm, size);
    screenshot->rows = rows;
    screenshot->width = (uint32_t)picture->width;
    screenshot->height = (uint32_t)picture->height;
    return true;
}

/* libpng's own handler would print; running out of memory is the only error that it can meet. */
static void give_up(png_structp encoder, png_const_charp message)
{
    (void)message;
    png_longjmp(encoder, 1);
}

static void append_bytes(png_structp encoder, png_bytep bytes, size_t size)
{
    if (!buffer_append(png_get_io_ptr(encoder), bytes, size))
        png_error(encoder, "out of memory");
}

static void flush_nothing(png_structp encoder)
{
    (void)encoder;
}

static bool create_encoder(struct screenshot *screenshot)
{
    screenshot->encoder = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    screenshot->header = png_create_info_struct(screenshot->encoder);
    return screenshot->header != NULL;
}

struct screenshot *screenshot_create(const struct surface *picture, enum image_format format)
{
    struct screenshot *screenshot = calloc(1, sizeof *screenshot);
    if (screenshot && (!copy_picture(screenshot, picture) ||
                       (format == IMAGE_PNG && !create_encoder(screenshot)))) {
        screenshot_destroy(screenshot);
        return NULL;
    }
    return screenshot;
}

void screenshot_destroy(struct screenshot *screenshot)
{
    png_destroy_write_struct(&screenshot->encoder, &screenshot->header);
    buffer_release(&screenshot->png);
    buffer_release(&screenshot->ppm);
    free(screenshot);
}

static void write_header(struct screenshot *screenshot)
{
    png_structp encoder = screenshot->encoder;
    png_set_write_fn(encoder, &screenshot->png, append_bytes, flush_nothing);
    png_set_IHDR(encoder, screenshot->header, screenshot->width, screenshot->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    /* Drawings repeat from row to row, and trying every filter would double the time. */
    png_set_filter(encoder, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_write_info(encoder, screenshot->header);
}

enum screenshot_status screenshot_step(struct screenshot *screenshot)
{
    if (!screenshot->encoder)
        return SCREENSHOT_DONE;
    if (setjmp(png_jmpbuf(screenshot->encoder)))
        return SCREENSHOT_NO_MEMORY;
    if (screenshot->next_row == 0)
        write_header(screenshot);
    png_write_row(screenshot->encoder,
                  screenshot->rows + (size_t)3 * screenshot->width * screenshot->next_row);
    if (++screenshot->next_row < screenshot->height)
        return SCREENSHOT_MORE;
    png_write_end(screenshot->encoder, NULL);
    return SCREENSHOT_DONE;
}

struct buffer *screenshot_file(struct screenshot *screenshot)
{
    return screenshot->encoder ? &screenshot->png : &screenshot->ppm;
}
