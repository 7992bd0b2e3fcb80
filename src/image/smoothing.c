/*
 * The scaler that interpolates a picture that grows, and averages one that shrinks.
 *
 * A filter needs premultiplied pixels, and its cost grows with the square of the reduction. So the
 * picture's rows are first averaged in whole blocks, into a window that slides down the picture.
 * pixman then filters the window. It does so in 8 bits, so deep pixels have a filter of their own.
 */
#include <pixman.h>
#include <stdlib.h>

#include "scaler.h"

enum {
    /* The blocks leave the filter a reduction of at least this, and under twice this. */
    REDUCTION_LEFT = 2,
    /* The blocks that a filter may read on each side of those under a drawn pixel. */
    MARGIN = 2,
    WINDOW_ROWS = 24,
    PHASE_BITS = 5,
    /* pixman's steps have only 16 bits of fraction, so it starts afresh in each cell of a grid. The
     * grid is fixed to the picture, so that the pixels do not depend on the clip. */
    CELL_SIDE = 256,
    ROWS_AT_ONCE = 16,
};

struct axis {
    int32_t block;  /* so many pixels become one */
    int32_t length; /* in blocks */
    double step;    /* blocks to a drawn pixel */
};

/* Each colour is weighted by its alpha. */
struct sum {
    uint64_t red, green, blue, alpha;
};

/* Red, green, blue and alpha. */
typedef float levels __attribute__((vector_size(16), aligned(4)));

struct smoothing {
    struct scaler scaler;
    struct image_layout from;
    struct axis x, y;
    struct box wanted;  /* what is left to give, from the drawn picture's corner */
    int32_t rows_taken; /* counting those that were not needed */
    struct sum *sums;   /* for the row of blocks that is being averaged */

    uint8_t *window; /* rows of blocks, premultiplied */
    size_t row_size;
    int32_t window_top, window_end; /* the rows of blocks that it holds */

    levels *line; /* for the deep filter: one drawn row, not yet filtered across */
    pixman_image_t *source, *cell;
    uint32_t cell_pixels[CELL_SIDE * ROWS_AT_ONCE];
};

static struct axis axis_of(int32_t own_length, int32_t drawn_length)
{
    int32_t block = max32(1, own_length / max32(1, drawn_length) / REDUCTION_LEFT);
    return (struct axis){block, (own_length + block - 1) / block,
                         (double)own_length / drawn_length / block};
}

/* The first row of blocks that a drawn row needs, and the one after the last. */
static int32_t top_for(const struct smoothing *self, int32_t y)
{
    return max32(0, (int32_t)(y * self->y.step) - MARGIN);
}

static int32_t end_for(const struct smoothing *self, int32_t y)
{
    return (int32_t)((y + 1) * self->y.step) + MARGIN + 1;
}

static void *window_row(const struct smoothing *self, int32_t row)
{
    return self->window + (size_t)(row - self->window_top) * self->row_size;
}

/* Asks for rows until the window is full. Below the picture, its last row is repeated. */
static void choose_wanted_row(struct smoothing *self)
{
    int32_t end = min32(self->window_top + WINDOW_ROWS, end_for(self, self->wanted.y1));
    for (; self->window_end >= self->y.length && self->window_end < end; self->window_end++)
        memcpy(window_row(self, self->window_end), window_row(self, self->window_end - 1),
               self->row_size);
    self->scaler.wanted_row = self->window_end < end ? self->rows_taken : NO_ROW;
}

ALWAYS_INLINE struct sum channels_at(const void *row, int32_t x, bool is_deep)
{
    if (is_deep) {
        struct color color = ((const struct color *)row)[x];
        return (struct sum){color.red, color.green, color.blue, color.alpha};
    }
    uint32_t pixel = ((const uint32_t *)row)[x];
    return (struct sum){pixel >> 16 & 0xff, pixel >> 8 & 0xff, pixel & 0xff, pixel >> 24};
}

ALWAYS_INLINE void add_row(struct smoothing *self, const void *row, bool is_deep)
{
    for (int32_t x = 0, index = 0; x < self->from.width; index++) {
        struct sum sum = self->sums[index];
        for (int32_t end = min32(x + self->x.block, self->from.width); x < end; x++) {
            struct sum pixel = channels_at(row, x, is_deep);
            sum.red += pixel.red * pixel.alpha;
            sum.green += pixel.green * pixel.alpha;
            sum.blue += pixel.blue * pixel.alpha;
            sum.alpha += pixel.alpha;
        }
        self->sums[index] = sum;
    }
}

static uint16_t level_of(uint64_t sum, double share)
{
    return (uint16_t)((double)(int64_t)sum * share + 0.5);
}

static void average_sums(struct smoothing *self, int32_t rows, void *blocks)
{
    const uint32_t highest = self->from.is_deep ? CHANNEL_MAX : UINT8_MAX;
    for (int32_t i = 0; i < self->x.length; i++) {
        struct sum sum = self->sums[i];
        int32_t columns = min32(self->x.block, self->from.width - i * self->x.block);
        double share = 1 / ((double)highest * rows * columns);
        struct color mean = {level_of(sum.red, share), level_of(sum.green, share),
                             level_of(sum.blue, share), level_of(highest * sum.alpha, share)};
        if (self->from.is_deep)
            ((struct color *)blocks)[i] = mean;
        else
            ((uint32_t *)blocks)[i] = (uint32_t)mean.alpha << 24 | (uint32_t)mean.red << 16 |
                                      (uint32_t)mean.green << 8 | mean.blue;
        self->sums[i] = (struct sum){0};
    }
}

static void take(struct scaler *scaler, const void *row)
{
    struct smoothing *self = (struct smoothing *)scaler;
    int32_t rows = self->rows_taken++ % self->y.block + 1;
    if (!self->sums) {
        memcpy(window_row(self, self->window_end++), row, self->row_size);
    } else {
        if (self->from.is_deep)
            add_row(self, row, true);
        else
            add_row(self, row, false);
        if (rows == self->y.block || self->rows_taken == self->from.height)
            average_sums(self, rows, window_row(self, self->window_end++));
    }
    choose_wanted_row(self);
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

/* `part` lies within one cell. `pixels` is its corner, in rows of the wanted width. */
static void filter_part(struct smoothing *self, struct box part, uint32_t *pixels)
{
    const int32_t left = part.x0 / CELL_SIDE * CELL_SIDE;
    const int32_t top = part.y0 / CELL_SIDE * CELL_SIDE;
    const int32_t width = box_width(part);
    const bool has_alpha = self->from.has_alpha;
    pixman_transform_t transform = {
        {{to_fixed(self->x.step), 0, to_fixed(left * self->x.step)},
         {0, to_fixed(self->y.step),
          to_fixed(top * self->y.step) - self->window_top * pixman_fixed_1},
         {0, 0, pixman_fixed_1}}};
    pixman_image_set_transform(self->source, &transform);
    pixman_image_composite32(PIXMAN_OP_SRC, self->source, NULL, self->cell, part.x0 - left,
                             part.y0 - top, 0, 0, 0, 0, width, box_height(part));
    for (ptrdiff_t y = 0; y < box_height(part); y++, pixels += box_width(self->wanted)) {
        const uint32_t *row = self->cell_pixels + y * CELL_SIDE;
        for (int32_t x = 0; x < width; x++)
            pixels[x] = has_alpha ? unpremultiplied(row[x]) : row[x] | 0xff000000;
    }
}

static void filter_rows(struct smoothing *self, int32_t count, uint32_t *pixels)
{
    const struct box wanted = self->wanted;
    for (int32_t x = wanted.x0, end; x <= wanted.x1; x = end) {
        end = min32(x / CELL_SIDE * CELL_SIDE + CELL_SIDE, wanted.x1 + 1);
        filter_part(self, (struct box){x, wanted.y0, end - 1, wanted.y0 + count - 1},
                    pixels + (x - wanted.x0));
    }
}

/* The blocks whose mean is a drawn pixel. A span one block long interpolates between two. */
struct span {
    double start, end, per_length;
    int32_t first; /* the block that `start` is in, which is -1 off the picture's edge */
};

static struct span span_of(struct axis axis, int32_t pixel)
{
    double length = axis.step > 1 ? axis.step : 1;
    double start = (pixel + 0.5) * axis.step - length / 2;
    return (struct span){start, start + length, 1 / length, (int32_t)(start + 1) - 1};
}

static float weight_of(struct span span, int32_t block)
{
    double start = block > span.start ? block : span.start;
    double end = block + 1 < span.end ? block + 1 : span.end;
    return (float)((end - start) * span.per_length);
}

static struct color unpremultiplied_color(levels mean)
{
    float scale = mean[3] > 0 ? CHANNEL_MAX / mean[3] : 0;
    levels result = mean * (levels){scale, scale, scale, 1} + 0.5F;
    uint16_t channels[4];
    for (int i = 0; i < 4; i++)
        channels[i] = (uint16_t)min32((int32_t)result[i], CHANNEL_MAX);
    return (struct color){channels[0], channels[1], channels[2], channels[3]};
}

static void filter_deep_row(struct smoothing *self, struct color *colors)
{
    const struct span down = span_of(self->y, self->wanted.y0);
    memset(self->line, 0, (size_t)self->x.length * sizeof *self->line);
    for (int32_t y = down.first; y < down.end; y++) {
        const struct color *row = window_row(self, max32(y, 0));
        const float weight = weight_of(down, y);
        for (int32_t x = 0; x < self->x.length; x++)
            self->line[x] += weight * (levels){row[x].red, row[x].green, row[x].blue, row[x].alpha};
    }
    for (int32_t pixel = self->wanted.x0; pixel <= self->wanted.x1; pixel++) {
        const struct span across = span_of(self->x, pixel);
        levels mean = {0};
        for (int32_t x = across.first; x < across.end; x++)
            mean += weight_of(across, x) * self->line[min32(max32(x, 0), self->x.length - 1)];
        *colors++ = unpremultiplied_color(mean);
    }
}

static void slide_window(struct smoothing *self)
{
    int32_t top = top_for(self, self->wanted.y0);
    memmove(self->window, window_row(self, top), (size_t)(self->window_end - top) * self->row_size);
    self->window_top = top;
    choose_wanted_row(self);
}

static int32_t give(struct scaler *scaler, uint8_t *rows, int32_t most)
{
    struct smoothing *self = (struct smoothing *)scaler;
    const int32_t y = self->wanted.y0;
    int32_t count = 1;
    if (self->from.is_deep) {
        filter_deep_row(self, (void *)rows);
    } else {
        most = min32(min32(most, ROWS_AT_ONCE), CELL_SIDE - y % CELL_SIDE);
        while (count < most && end_for(self, y + count) <= self->window_end)
            count++;
        filter_rows(self, count, (void *)rows);
    }
    self->wanted.y0 += count;
    if (!box_is_empty(self->wanted) && end_for(self, self->wanted.y0) > self->window_end)
        slide_window(self);
    return count;
}

static void destroy(struct scaler *scaler)
{
    struct smoothing *self = (struct smoothing *)scaler;
    if (self->source)
        pixman_image_unref(self->source);
    if (self->cell)
        pixman_image_unref(self->cell);
    free(self->line);
    free(self->sums);
    free(self->window);
    free(self);
}

static bool start_pixman(struct smoothing *self)
{
    self->source = pixman_image_create_bits_no_clear(PIXMAN_a8r8g8b8, self->x.length, WINDOW_ROWS,
                                                     (void *)self->window, (int)self->row_size);
    self->cell = pixman_image_create_bits_no_clear(PIXMAN_a8r8g8b8, CELL_SIDE, ROWS_AT_ONCE,
                                                   self->cell_pixels, 4 * CELL_SIDE);
    if (!self->source || !self->cell)
        return false;
    pixman_image_set_repeat(self->source, PIXMAN_REPEAT_PAD);
    if (self->x.step <= 1 && self->y.step <= 1)
        return pixman_image_set_filter(self->source, PIXMAN_FILTER_BILINEAR, NULL, 0);
    int count;
    pixman_fixed_t *weights = pixman_filter_create_separable_convolution(
        &count, to_fixed(self->x.step), to_fixed(self->y.step), PIXMAN_KERNEL_BOX,
        PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX, PIXMAN_KERNEL_BOX, PHASE_BITS, PHASE_BITS);
    bool is_set = weights && pixman_image_set_filter(
                                 self->source, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, weights, count);
    free(weights);
    return is_set;
}

/* Zeroed memory, with so many bytes for each block across. */
static void *allocate(struct smoothing *self, size_t block_size)
{
    self->scaler.size += (size_t)self->x.length * block_size;
    return calloc((size_t)self->x.length, block_size);
}

struct scaler *smoothing_create(struct scaling scaling)
{
    const struct box box = scaling.box;
    struct smoothing *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->scaler = (struct scaler){NO_ROW, take, give, destroy, sizeof *self};
    self->from = scaling.from;
    self->x = axis_of(scaling.from.width, box_width(box));
    self->y = axis_of(scaling.from.height, box_height(box));
    self->wanted = (struct box){scaling.wanted.x0 - box.x0, scaling.wanted.y0 - box.y0,
                                scaling.wanted.x1 - box.x0, scaling.wanted.y1 - box.y0};
    self->window_top = self->window_end = top_for(self, self->wanted.y0);
    self->rows_taken = self->window_top * self->y.block;
    self->row_size = (size_t)self->x.length * image_pixel_size(self->from);
    self->window = allocate(self, WINDOW_ROWS * image_pixel_size(self->from));
    bool needs_sums = self->from.has_alpha || self->x.block > 1 || self->y.block > 1;
    self->sums = needs_sums ? allocate(self, sizeof *self->sums) : NULL;
    self->line = self->from.is_deep ? allocate(self, sizeof *self->line) : NULL;
    if (!self->window || (needs_sums && !self->sums) ||
        !(self->from.is_deep ? self->line != NULL : start_pixman(self))) {
        destroy(&self->scaler);
        return NULL;
    }
    choose_wanted_row(self);
    return &self->scaler;
}
