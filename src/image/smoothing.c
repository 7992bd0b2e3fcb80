/*
 * pixman needs premultiplied pixels, and the cost of one of its pixels grows with the square of the
 * reduction. So an image with alpha, or one that shrinks a lot, is first averaged in whole blocks.
 */
#include "smoothing.h"

#include <pixman.h>
#include <stdlib.h>

enum {
    /* The blocks leave pixman a reduction of at least this, and under twice this. */
    REDUCTION_LEFT = 2,
    PIXELS_PER_STEP = 128 * 1024,
    PHASE_BITS = 5,
};

struct axis_filter {
    int32_t block;  /* so many pixels become one */
    int32_t length; /* in blocks */
    double step;    /* blocks to a pixel that is drawn */
};

/* Each colour is weighted by its alpha. */
struct sum {
    uint64_t red, green, blue, alpha;
};

struct smoothing {
    struct patch_source source;
    struct placed_image placed;
    struct axis_filter x, y;
    uint32_t *blocks; /* NULL if pixman reads the image itself */
    struct sum *sums; /* for the present row of blocks */
    int32_t rows_summed;
    pixman_image_t *from, *patch;
    uint32_t patch_pixels[PATCH_WIDTH * PATCH_HEIGHT];
};

static struct axis_filter axis_of(int32_t own_length, int32_t drawn_length)
{
    int32_t block = max32(1, own_length / max32(1, drawn_length) / REDUCTION_LEFT);
    return (struct axis_filter){block, (own_length + block - 1) / block,
                                (double)own_length / drawn_length / block};
}

static void add_row(struct smoothing *self, const uint32_t *row, int32_t width)
{
    for (int32_t x = 0, index = 0; x < width; index++) {
        struct sum sum = self->sums[index];
        for (int32_t end = min32(x + self->x.block, width); x < end; x++) {
            uint64_t alpha = row[x] >> 24;
            sum.red += (row[x] >> 16 & 0xff) * alpha;
            sum.green += (row[x] >> 8 & 0xff) * alpha;
            sum.blue += (row[x] & 0xff) * alpha;
            sum.alpha += alpha;
        }
        self->sums[index] = sum;
    }
}

static uint32_t level_of(uint64_t sum, double share)
{
    return (uint32_t)((double)(int64_t)sum * share + 0.5);
}

static void average_sums(struct smoothing *self, int32_t rows, uint32_t *blocks)
{
    for (int32_t i = 0; i < self->x.length; i++) {
        struct sum sum = self->sums[i];
        int32_t columns = min32(self->x.block, self->placed.image->width - i * self->x.block);
        double share = 1 / (255.0 * rows * columns);
        blocks[i] = level_of(255 * sum.alpha, share) << 24 | level_of(sum.red, share) << 16 |
                    level_of(sum.green, share) << 8 | level_of(sum.blue, share);
        self->sums[i] = (struct sum){0};
    }
}

static bool get_ready(struct patch_source *source)
{
    struct smoothing *self = (struct smoothing *)source;
    const struct image *image = self->placed.image;
    if (!self->blocks || self->rows_summed == image->height)
        return false;
    int32_t end = min32(self->rows_summed + PIXELS_PER_STEP / image->width, image->height);
    for (int32_t y = self->rows_summed; y < end; y++) {
        int32_t rows = y % self->y.block + 1;
        add_row(self, image->pixels + (ptrdiff_t)y * image->width, image->width);
        if (rows == self->y.block || y == image->height - 1)
            average_sums(self, rows,
                         self->blocks + (ptrdiff_t)(y / self->y.block) * self->x.length);
    }
    self->rows_summed = end;
    return true;
}

static uint32_t unpremultiplied(uint32_t pixel)
{
    uint32_t alpha = pixel >> 24;
    uint32_t result = alpha << 24;
    if (alpha == 0 || alpha == UINT8_MAX)
        return pixel;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        uint32_t level = ((pixel >> shift & 0xff) * 255 + alpha / 2) / alpha;
        result |= (level < 255 ? level : 255) << shift;
    }
    return result;
}

static pixman_fixed_t to_fixed(double value)
{
    return (pixman_fixed_t)(value * pixman_fixed_1 + 0.5);
}

/* pixman's steps have 16 bits of fraction, so each part of a fixed grid starts afresh. The pixels
 * then do not depend on the clip. */
static void scale_part(struct smoothing *self, struct box patch, int32_t grid_x, int32_t grid_y)
{
    const struct box box = self->placed.box;
    struct box cell = {box.x0 + grid_x, box.y0 + grid_y, box.x0 + grid_x + PATCH_WIDTH - 1,
                       box.y0 + grid_y + PATCH_WIDTH - 1};
    struct box part = box_intersect(cell, patch);
    pixman_transform_t transform = {{{to_fixed(self->x.step), 0, to_fixed(grid_x * self->x.step)},
                                     {0, to_fixed(self->y.step), to_fixed(grid_y * self->y.step)},
                                     {0, 0, pixman_fixed_1}}};
    pixman_image_set_transform(self->from, &transform);
    pixman_image_composite32(PIXMAN_OP_SRC, self->from, NULL, self->patch, part.x0 - cell.x0,
                             part.y0 - cell.y0, 0, 0, part.x0 - patch.x0, part.y0 - patch.y0,
                             box_width(part), box_height(part));
}

static void make_patch(struct patch_source *source, struct box patch, uint32_t *pixels)
{
    struct smoothing *self = (struct smoothing *)source;
    const struct box box = self->placed.box;
    const bool has_alpha = self->placed.image->has_alpha;
    for (int32_t y = (patch.y0 - box.y0) / PATCH_WIDTH * PATCH_WIDTH; box.y0 + y <= patch.y1;
         y += PATCH_WIDTH) {
        for (int32_t x = (patch.x0 - box.x0) / PATCH_WIDTH * PATCH_WIDTH; box.x0 + x <= patch.x1;
             x += PATCH_WIDTH)
            scale_part(self, patch, x, y);
    }
    for (int32_t start = 0; start < box_height(patch) * PATCH_WIDTH; start += PATCH_WIDTH) {
        for (int32_t i = start, end = start + box_width(patch); i < end; i++) {
            uint32_t pixel = self->patch_pixels[i];
            pixels[i] = has_alpha ? unpremultiplied(pixel) : pixel | 0xff000000;
        }
    }
}

static void destroy(struct patch_source *source)
{
    struct smoothing *self = (struct smoothing *)source;
    if (self->from)
        pixman_image_unref(self->from);
    if (self->patch)
        pixman_image_unref(self->patch);
    free(self->sums);
    free(self->blocks);
    free(self);
}

/* Growing interpolates, and shrinking takes the mean of the area under each pixel. */
static bool set_filter(struct smoothing *self)
{
    pixman_image_set_repeat(self->from, PIXMAN_REPEAT_PAD);
    if (self->x.step <= 1 && self->y.step <= 1)
        return pixman_image_set_filter(self->from, PIXMAN_FILTER_BILINEAR, NULL, 0);
    int count;
    pixman_fixed_t *weights = pixman_filter_create_separable_convolution(
        &count, to_fixed(self->x.step), to_fixed(self->y.step), PIXMAN_KERNEL_BOX,
        PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX, PHASE_BITS, PHASE_BITS);
    bool is_set = weights && pixman_image_set_filter(
                                 self->from, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, weights, count);
    free(weights);
    return is_set;
}

static bool allocate(struct smoothing *self)
{
    struct image *image = self->placed.image;
    size_t size = (size_t)self->x.length * (size_t)self->y.length * sizeof *self->blocks;
    if (image->has_alpha || self->x.block > 1 || self->y.block > 1) {
        self->source.size += size;
        self->blocks = malloc(size);
        self->sums = calloc((size_t)self->x.length, sizeof *self->sums);
        if (!self->blocks || !self->sums)
            return false;
    }
    self->from = pixman_image_create_bits_no_clear(PIXMAN_a8r8g8b8, self->x.length, self->y.length,
                                                   self->blocks ? self->blocks : image->pixels,
                                                   4 * self->x.length);
    self->patch = pixman_image_create_bits_no_clear(PIXMAN_a8r8g8b8, PATCH_WIDTH, PATCH_HEIGHT,
                                                    self->patch_pixels, 4 * PATCH_WIDTH);
    return self->from && self->patch && set_filter(self);
}

struct patch_source *smoothing_create(const struct placed_image *placed)
{
    struct smoothing *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->source = (struct patch_source){get_ready, make_patch, destroy, sizeof *self};
    self->placed = *placed;
    self->x = axis_of(placed->image->width, box_width(placed->box));
    self->y = axis_of(placed->image->height, box_height(placed->box));
    if (allocate(self))
        return &self->source;
    destroy(&self->source);
    return NULL;
}
