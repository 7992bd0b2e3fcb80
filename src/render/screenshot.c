#include "render/screenshot.h"

#include <png.h>
#include <stdlib.h>

#include "render/readback.h"

struct screenshot {
    struct readback readback;
    bool (*append)(void *data, const void *bytes, size_t size);
    void *data;
    png_structp encoder; /* NULL for a PPM */
    png_infop header;
};

/* Replaces libpng's handler, which prints. The only error that can arise is a lack of memory. */
static void give_up(png_structp encoder, png_const_charp message)
{
    (void)message;
    png_longjmp(encoder, 1);
}

static void append_png(png_structp encoder, png_bytep bytes, size_t size)
{
    const struct screenshot *screenshot = png_get_io_ptr(encoder);
    if (!screenshot->append(screenshot->data, bytes, size))
        png_error(encoder, "out of memory");
}

static void flush_nothing(png_structp encoder)
{
    (void)encoder;
}

struct screenshot *screenshot_create(struct renderer *renderer, size_t output,
                                     struct picture_query query,
                                     bool (*append)(void *data, const void *bytes, size_t size),
                                     void *data)
{
    struct screenshot *screenshot = malloc(sizeof *screenshot);
    if (!screenshot)
        return NULL;
    *screenshot = (struct screenshot){.readback = {.renderer = renderer,
                                                   .output = output,
                                                   .box = BOX_EVERYWHERE,
                                                   .is_deep = query.is_deep},
                                      .append = append,
                                      .data = data};
    if (query.answer == ANSWER_PPM)
        return screenshot;
    screenshot->encoder = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, give_up, NULL);
    screenshot->header = png_create_info_struct(screenshot->encoder);
    if (screenshot->header)
        return screenshot;
    screenshot_destroy(screenshot);
    return NULL;
}

void screenshot_destroy(struct screenshot *screenshot)
{
    if (!screenshot)
        return;
    readback_end(&screenshot->readback);
    png_destroy_write_struct(&screenshot->encoder, &screenshot->header);
    free(screenshot);
}

static void write_png_header(struct screenshot *screenshot, struct box box)
{
    png_structp encoder = screenshot->encoder;
    png_set_write_fn(encoder, screenshot, append_png, flush_nothing);
    png_set_IHDR(encoder, screenshot->header, (uint32_t)box.x1 + 1, (uint32_t)box.y1 + 1,
                 screenshot->readback.is_deep ? 16 : 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* Drawings repeat from row to row, and trying every filter would double the time. */
    png_set_filter(encoder, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_write_info(encoder, screenshot->header);
}

static bool write_png_row(void *data, const uint8_t *rgb, size_t size, struct problem *problem)
{
    struct screenshot *screenshot = data;
    const struct readback *readback = &screenshot->readback;
    (void)size;
    if (setjmp(png_jmpbuf(screenshot->encoder)))
        return problem_out_of_memory(problem);
    if (readback->y == 0)
        write_png_header(screenshot, readback->box);
    png_write_row(screenshot->encoder, rgb);
    if (readback->y == readback->box.y1)
        png_write_end(screenshot->encoder, NULL);
    return true;
}

static bool write_ppm_row(void *data, const uint8_t *rgb, size_t size, struct problem *problem)
{
    const struct screenshot *screenshot = data;
    const struct readback *readback = &screenshot->readback;
    char header[48] = "";
    if (readback->y == 0)
        snprintf(header, sizeof header, "P6\n%d %d\n%d\n", readback->box.x1 + 1,
                 readback->box.y1 + 1, readback->is_deep ? CHANNEL_MAX : 255);
    return (screenshot->append(screenshot->data, header, strlen(header)) &&
            screenshot->append(screenshot->data, rgb, size)) ||
           problem_out_of_memory(problem);
}

enum step screenshot_step(struct screenshot *screenshot, struct problem *problem)
{
    return readback_step(&screenshot->readback, screenshot->encoder ? write_png_row : write_ppm_row,
                         screenshot, problem);
}
