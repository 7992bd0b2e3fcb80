#include "image/image_job.h"

#include <stdlib.h>

#include "smoothing.h"

/* Each pixel takes the one of the image that its centre falls on. */
struct nearest_source {
    struct patch_source source;
    struct placed_image placed;
};

static bool need_nothing(struct patch_source *source)
{
    (void)source;
    return false;
}

static int32_t under_centre(int32_t pixel, int32_t drawn_length, int32_t own_length)
{
    return (int32_t)((2 * (int64_t)pixel + 1) * own_length / (2 * (int64_t)max32(1, drawn_length)));
}

static void make_patch(struct patch_source *source, struct box patch, uint32_t *pixels)
{
    const struct placed_image *placed = &((struct nearest_source *)source)->placed;
    const struct image *image = placed->image;
    const struct box box = placed->box;
    const int32_t width = box_width(patch);
    int32_t columns[PATCH_WIDTH];
    for (int32_t i = 0; i < width; i++)
        columns[i] = under_centre(patch.x0 + i - box.x0, box_width(box), image->width);
    for (int32_t y = patch.y0; y <= patch.y1; y++, pixels += PATCH_WIDTH) {
        ptrdiff_t index = under_centre(y - box.y0, box_height(box), image->height);
        const uint32_t *row = image->pixels + index * image->width;
        if (box_width(box) == image->width) {
            memcpy(pixels, row + (patch.x0 - box.x0), (size_t)width * sizeof *pixels);
            continue;
        }
        for (int32_t i = 0; i < width; i++)
            pixels[i] = row[columns[i]];
    }
}

static void destroy(struct patch_source *source)
{
    free(source);
}

static struct patch_source *source_create(const struct placed_image *placed)
{
#ifdef HAVE_PIXMAN
    if (placed->is_smoothed)
        return smoothing_create(placed);
#endif
    struct nearest_source *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (struct nearest_source){{need_nothing, make_patch, destroy, sizeof *self}, *placed};
    return &self->source;
}

struct job *image_job_create(const struct placed_image *placed, struct box clip)
{
    struct patch_source *source = source_create(placed);
    return source ? picture_job_create(source, box_intersect(placed->box, clip)) : NULL;
}
