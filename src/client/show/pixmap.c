#include "pixmap.h"

#include <inttypes.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

#include "image/image.h"

enum {
    LONGEST_HEADER = 32,
};

static uint32_t upright_width(const struct pixmap *pixmap)
{
    return pixmap->orientation.transposes ? pixmap->height : pixmap->width;
}

static uint32_t upright_height(const struct pixmap *pixmap)
{
    return pixmap->orientation.transposes ? pixmap->width : pixmap->height;
}

static size_t pixels_size(const struct pixmap *pixmap)
{
    return pixmap->pixel_size * pixmap->width * pixmap->height;
}

bool pixmap_start(struct pixmap *pixmap, struct conversion *conversion)
{
    const struct orientation turn = pixmap->orientation;
    if (!image_check_size(pixmap->width, pixmap->height, &conversion->problem))
        return false;
    pixmap->pixel_size = (size_t)(pixmap->has_alpha ? 4 : 3) << pixmap->is_deep;
    char *room = buffer_reserve(&conversion->output, LONGEST_HEADER + pixels_size(pixmap));
    if (!room)
        return problem_out_of_memory(&conversion->problem);
    pixmap->header_size = (size_t)snprintf(
        room, LONGEST_HEADER, "P6\n%" PRIu32 " %" PRIu32 "\n%d\n", upright_width(pixmap),
        upright_height(pixmap), pixmap->is_deep ? UINT16_MAX : UINT8_MAX);
    pixmap->pixels = (uint8_t *)room + pixmap->header_size;
    const size_t row_size = pixmap->pixel_size * upright_width(pixmap);
    const ptrdiff_t across = (ptrdiff_t)pixmap->pixel_size * (turn.flips_x ? -1 : 1);
    const ptrdiff_t down = (ptrdiff_t)row_size * (turn.flips_y ? -1 : 1);
    pixmap->corner = pixmap->pixels + (turn.flips_x ? row_size - pixmap->pixel_size : 0) +
                     (turn.flips_y ? pixels_size(pixmap) - row_size : 0);
    pixmap->pixel_step = turn.transposes ? down : across;
    pixmap->row_step = turn.transposes ? across : down;
    return true;
}

void pixmap_put(const struct pixmap *pixmap, uint32_t x, uint32_t y, uint32_t step,
                const uint8_t *bytes)
{
    const size_t size = pixmap->pixel_size;
    uint8_t *row = pixmap->corner + (ptrdiff_t)y * pixmap->row_step;
    if (step == 1 && pixmap->pixel_step == (ptrdiff_t)size) {
        memcpy(row + x * size, bytes, (pixmap->width - x) * size);
        return;
    }
    for (; x < pixmap->width; x += step, bytes += size)
        memcpy(row + (ptrdiff_t)x * pixmap->pixel_step, bytes, size);
}

static void give_up(png_structp png, png_const_charp cause)
{
    (void)cause;
    png_longjmp(png, 1);
}

static void append(png_structp png, png_bytep bytes, size_t size)
{
    if (!buffer_append(png_get_io_ptr(png), bytes, size))
        png_longjmp(png, 1);
}

/* The file only crosses a socket, so it is not worth compressing. */
static bool write_png(png_structp png, png_infop info, const struct pixmap *pixmap,
                      struct buffer *file)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, file, append, NULL);
    png_set_compression_level(png, 0);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_set_IHDR(png, info, upright_width(pixmap), upright_height(pixmap), pixmap->is_deep ? 16 : 8,
                 PNG_COLOR_TYPE_RGB_ALPHA, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE,
                 PNG_FILTER_TYPE_BASE);
    png_write_info(png, info);
    for (size_t y = 0; y < upright_height(pixmap); y++)
        png_write_row(png, pixmap->pixels + y * pixmap->pixel_size * upright_width(pixmap));
    png_write_end(png, NULL);
    return true;
}

bool pixmap_finish(const struct pixmap *pixmap, struct conversion *conversion)
{
    if (!pixmap->has_alpha) {
        buffer_commit(&conversion->output, pixmap->header_size + pixels_size(pixmap));
        return true;
    }
    struct buffer file = {0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool is_written = info && write_png(png, info, pixmap, &file);
    png_destroy_write_struct(&png, &info);
    buffer_release(&conversion->output);
    conversion->output = file;
    return is_written || problem_out_of_memory(&conversion->problem);
}
