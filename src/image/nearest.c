/* The scaler in which each drawn pixel takes the colour that lies under its centre. */
#include <stdlib.h>

#include "scaler.h"

struct nearest_scaler {
    struct scaler scaler;
    struct scaling scaling;
    int32_t y; /* the next row to give */
    size_t row_size;
    uint8_t *row;      /* the last one taken, already scaled across */
    int32_t columns[]; /* of the picture, for each wanted column */
};

static int32_t under_centre(int32_t pixel, int32_t drawn_length, int32_t own_length)
{
    return (int32_t)((2 * (int64_t)pixel + 1) * own_length / (2 * (int64_t)max32(1, drawn_length)));
}

static int32_t row_under(const struct scaling *scaling, int32_t y)
{
    return under_centre(y - scaling->box.y0, box_height(scaling->box), scaling->from.height);
}

static void take(struct scaler *scaler, const void *row)
{
    struct nearest_scaler *self = (struct nearest_scaler *)scaler;
    const int32_t width = box_width(self->scaling.wanted);
    void *to = self->row;
    if (self->scaling.from.is_deep) {
        for (int32_t i = 0; i < width; i++)
            ((struct color *)to)[i] = ((const struct color *)row)[self->columns[i]];
    } else {
        for (int32_t i = 0; i < width; i++)
            ((uint32_t *)to)[i] = ((const uint32_t *)row)[self->columns[i]];
    }
    scaler->wanted_row = NO_ROW;
}

static int32_t give(struct scaler *scaler, uint8_t *rows, int32_t most)
{
    struct nearest_scaler *self = (struct nearest_scaler *)scaler;
    const int32_t held = row_under(&self->scaling, self->y);
    const int32_t next = row_under(&self->scaling, ++self->y);
    (void)most;
    memcpy(rows, self->row, self->row_size);
    scaler->wanted_row = next == held ? NO_ROW : next;
    return 1;
}

static void destroy(struct scaler *scaler)
{
    free(scaler);
}

struct scaler *nearest_create(struct scaling scaling)
{
    const int32_t width = box_width(scaling.wanted);
    const size_t row_size = (size_t)width * image_pixel_size(scaling.from);
    const size_t size = sizeof(struct nearest_scaler) + (size_t)width * sizeof(int32_t) + row_size;
    struct nearest_scaler *self = malloc(size);
    if (!self)
        return NULL;
    self->scaler =
        (struct scaler){row_under(&scaling, scaling.wanted.y0), take, give, destroy, size};
    self->scaling = scaling;
    self->y = scaling.wanted.y0;
    self->row_size = row_size;
    self->row = (uint8_t *)(self->columns + width);
    for (int32_t i = 0; i < width; i++)
        self->columns[i] = under_centre(scaling.wanted.x0 + i - scaling.box.x0,
                                        box_width(scaling.box), scaling.from.width);
    return &self->scaler;
}
