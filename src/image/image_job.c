#include "image/image_job.h"

#include <stdlib.h>

#include "raster/picture_job.h"
#include "rgb.h"
#include "scaler.h"

enum {
    PIXELS_TAKEN_PER_STEP = 128 * 1024,
    PIXELS_MADE_PER_STEP = 16 * 1024,
};

struct image_source {
    struct patch_source source;
    struct placed_image placed;
    struct scaler *scaler; /* NULL if the image's own pixels are painted */

    /* The scaler fills a band: the rows of one patch, across all that is visible. */
    struct image_layout band_layout;
    uint8_t *band;
    int32_t band_left, band_top, band_rows;
    uint32_t *narrowed; /* a row of a deep image, for a screen that is not deep */
};

static void feed_scaler(struct image_source *self)
{
    struct image *image = self->placed.image;
    const void *row = image_row(image, self->scaler->wanted_row);
    if (self->narrowed)
        pixels_from_colors(self->narrowed, row, (size_t)image->layout.width);
    self->scaler->take(self->scaler, self->narrowed ? self->narrowed : row);
}

/* Does a short step, and returns whether the band is ready for the patch. */
static bool fill_band(struct image_source *self, struct box patch)
{
    struct scaler *scaler = self->scaler;
    int32_t takes = PIXELS_TAKEN_PER_STEP / self->placed.image->layout.width;
    int32_t gives = max32(1, PIXELS_MADE_PER_STEP / self->band_layout.width);
    if (self->band_top != patch.y0)
        self->band_rows = 0;
    self->band_top = patch.y0;
    while (self->band_rows < box_height(patch)) {
        if (takes == 0 || gives == 0)
            return false;
        if (scaler->wanted_row != NO_ROW) {
            feed_scaler(self);
            takes--;
            continue;
        }
        uint8_t *rows = self->band + (size_t)self->band_rows * image_row_size(self->band_layout);
        int32_t given =
            scaler->give(scaler, rows, min32(gives, box_height(patch) - self->band_rows));
        self->band_rows += given;
        gives -= given;
    }
    return true;
}

static struct patch_pixels pixels_from(const uint8_t *row, int32_t x, struct image_layout layout)
{
    return (struct patch_pixels){row + (size_t)x * image_pixel_size(layout),
                                 (ptrdiff_t)image_row_size(layout), layout.is_deep};
}

static bool find_patch(struct patch_source *source, struct box patch, struct patch_pixels *pixels)
{
    struct image_source *self = (struct image_source *)source;
    const struct placed_image *placed = &self->placed;
    if (!self->scaler) {
        *pixels = pixels_from(image_row(placed->image, patch.y0 - placed->box.y0),
                              patch.x0 - placed->box.x0, placed->image->layout);
        return true;
    }
    *pixels = pixels_from(self->band, patch.x0 - self->band_left, self->band_layout);
    return fill_band(self, patch);
}

static void destroy(struct patch_source *source)
{
    struct image_source *self = (struct image_source *)source;
    if (self->scaler)
        self->scaler->destroy(self->scaler);
    free(self->band);
    free(self->narrowed);
    free(self);
}

static bool start_scaler(struct image_source *self, struct box visible)
{
    const struct placed_image *placed = &self->placed;
    struct image_layout from = placed->image->layout;
    const bool narrows = from.is_deep && !placed->is_deep;
    if (!narrows && from.width == box_width(placed->box) && from.height == box_height(placed->box))
        return true;
    from.is_deep = placed->is_deep;
    self->band_layout = (struct image_layout){
        box_width(visible), min32(box_height(visible), PATCH_HEIGHT), from.has_alpha, from.is_deep};
    const size_t band_size = (size_t)self->band_layout.height * image_row_size(self->band_layout);
    self->band = malloc(band_size);
    self->band_left = visible.x0;
    self->narrowed = narrows ? malloc(image_row_size(from)) : NULL;
    self->scaler = scaler_create((struct scaling){from, placed->box, visible, placed->is_smoothed});
    if (!self->band || !self->scaler || (narrows && !self->narrowed))
        return false;
    self->source.size += band_size + self->scaler->size;
    return true;
}

struct job *image_job_create(const struct placed_image *placed, struct box clip)
{
    const struct box visible = box_intersect(placed->box, clip);
    struct image_source *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (struct image_source){.source = {find_patch, destroy, sizeof *self}, .placed = *placed};
    if (box_is_empty(visible) || start_scaler(self, visible))
        return picture_job_create(&self->source, visible);
    destroy(&self->source);
    return NULL;
}
