#include "store.h"

#include <stdlib.h>

#include "rgb.h"
#include "scaler.h"

enum {
    SHRINKING_COST = 8,
};

static void drop_scaler(struct decoder *decoder)
{
    if (decoder->scaler)
        decoder->scaler->destroy(decoder->scaler);
    free(decoder->row);
    decoder->scaler = NULL;
    decoder->row = NULL;
}

static size_t working_bytes(const struct decoder *decoder)
{
    return decoder->scaler ? decoder->scaler->size + image_row_size(decoder->layout) : 0;
}

/* Gives the decoder a scaler if that saves memory. Returns the layout that the image needs. */
static struct image_layout plan(struct decoder *decoder)
{
    const struct image_layout file = decoder->layout;
    const struct box box = image_fit(file.width, file.height, decoder->target.box);
    struct image_layout shrunk = {box_width(box), box_height(box), file.has_alpha, file.is_deep};
    if (!decoder->may_shrink || shrunk.width >= file.width || shrunk.height > file.height)
        return file;
    decoder->scaler = scaler_create((struct scaling){file, box, box, decoder->target.may_smooth});
    decoder->row = malloc(image_row_size(file));
    if (decoder->scaler && decoder->row &&
        image_size(shrunk) + working_bytes(decoder) < image_size(file))
        return shrunk;
    drop_scaler(decoder);
    return file;
}

bool store_begin(struct decoder *decoder, struct image_layout file, bool rows_are_in_order)
{
    decoder->may_shrink &= rows_are_in_order;
    decoder->layout = file;
    decoder->layout.is_deep &= decoder->target.is_deep;
    struct image_layout layout = plan(decoder);
    /* At 8 bits, even the largest picture fits. */
    if (image_size(layout) + working_bytes(decoder) > CLIENT_IMAGES_LIMIT) {
        drop_scaler(decoder);
        decoder->layout.is_deep = false;
        layout = plan(decoder);
    }
    decoder->image =
        image_create(layout, working_bytes(decoder), decoder->account, decoder->problem);
    if (!decoder->image)
        return false;
    decoder->image->file_width = file.width;
    decoder->image->file_height = file.height;
    return true;
}

static void shrink_row(struct decoder *decoder, int32_t y)
{
    struct scaler *scaler = decoder->scaler;
    const int32_t height = decoder->image->layout.height;
    while (decoder->rows_shrunk < height && scaler->wanted_row <= y) {
        if (scaler->wanted_row == NO_ROW)
            decoder->rows_shrunk +=
                scaler->give(scaler, image_row(decoder->image, decoder->rows_shrunk),
                             height - decoder->rows_shrunk);
        else
            scaler->take(scaler, decoder->row);
    }
}

void store_pixels(struct decoder *decoder, struct pixel_run run, const uint8_t *bytes,
                  size_t channels)
{
    void *row = decoder->scaler ? decoder->row : image_row(decoder->image, run.y);
    const size_t step = (size_t)run.step;
    const size_t count = (size_t)run.count;
    if (decoder->layout.is_deep)
        colors_from_bytes((struct color *)row + run.x, step, bytes, channels, count);
    else
        pixels_from_bytes((uint32_t *)row + run.x, step, bytes, channels, count);
    decoder->pixels_done += run.count;
    decoder->pixel_work += count * store_pixel_cost(decoder);
    if (decoder->scaler && run.x + run.count == decoder->layout.width)
        shrink_row(decoder, run.y);
}

size_t store_pixel_cost(const struct decoder *decoder)
{
    return decoder->scaler ? SHRINKING_COST : 1;
}

void store_finish(struct decoder *decoder)
{
    drop_scaler(decoder);
    image_release(decoder->image);
}
