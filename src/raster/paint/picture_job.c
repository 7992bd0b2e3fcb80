#include "raster/picture_job.h"

#include "../shape/job_kind.h"
#include "mix.h"

struct picture_job {
    struct job job;
    struct patch_source *source;
    struct box box, patch;
    struct patch_pixels pixels;
    enum pixel_format format;
    uint32_t packed[3][256]; /* each level of red, green and blue, in `format` */
};

static bool next(struct job *job, struct box *box)
{
    struct picture_job *self = (struct picture_job *)job;
    if (box_is_empty(self->box))
        return false;
    bool wraps = self->patch.x1 == self->box.x1;
    int32_t x = wraps ? self->box.x0 : self->patch.x1 + 1;
    int32_t y = wraps ? self->patch.y1 + 1 : self->patch.y0;
    struct box patch =
        box_intersect(self->box, (struct box){x, y, x + PATCH_WIDTH - 1, y + PATCH_HEIGHT - 1});
    if (box_is_empty(patch))
        return false;
    if (!self->source->find_patch(self->source, patch, &self->pixels))
        return true;
    self->patch = patch;
    *box = self->patch;
    return true;
}

static void pack_levels(struct picture_job *self, enum pixel_format format)
{
    self->format = format;
    for (uint32_t level = 0; level < 256; level++) {
        for (uint32_t channel = 0; channel < 3; channel++)
            self->packed[channel][level] =
                pixel_pack(format, color_from_rgb(level << (16 - 8 * channel)));
    }
}

ALWAYS_INLINE uint32_t pack(const struct picture_job *self, uint32_t pixel)
{
    return self->packed[0][pixel >> 16 & 0xff] | self->packed[1][pixel >> 8 & 0xff] |
           self->packed[2][pixel & 0xff];
}

static uint32_t blend(const struct picture_job *self, uint32_t under, uint32_t pixel)
{
    const struct format_layout *layout = &format_layouts[self->format];
    uint32_t alpha = pixel >> 24;
    if (layout->red.bits != 8)
        return pixel_pack(self->format,
                          mix_by_alpha(pixel_unpack(self->format, under), color_from_rgb(pixel),
                                       (uint16_t)(alpha * 257)));
    /* With 8-bit channels, mixing the bytes gives the same result sooner. */
    uint32_t over = pack(self, pixel);
    uint32_t result = layout->alpha_bits;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        uint32_t sum = (over >> shift & 0xff) * alpha + (under >> shift & 0xff) * (255 - alpha);
        result |= (sum + 127) / 255 << shift;
    }
    return result;
}

/* Pixels that are neighbours in the surface's memory. */
struct pixel_row {
    uint8_t *to;
    const uint8_t *from;
    ptrdiff_t to_step, from_step; /* in bytes */
    int32_t count;
};

typedef uint32_t quad __attribute__((vector_size(16), aligned(1), may_alias));

/* Copies opaque pixels that need no packing, four at a time, and moves past them. */
static void copy_opaque(struct pixel_row *pixel_row)
{
    struct pixel_row at = *pixel_row;
    for (; at.count >= 4; at.count -= 4, at.from += sizeof(quad), at.to += sizeof(quad)) {
        quad four = *(const quad *)at.from;
        if ((four[0] & four[1] & four[2] & four[3]) >> 24 != UINT8_MAX)
            break;
        *(quad *)at.to = four & 0xffffff;
    }
    *pixel_row = at;
}

ALWAYS_INLINE void paint_row(size_t size, const struct picture_job *self,
                             struct pixel_row pixel_row)
{
    for (int32_t i = 0; i < pixel_row.count; i++) {
        uint32_t pixel = pixel_load(pixel_row.from + i * pixel_row.from_step, sizeof pixel);
        uint8_t *address = pixel_row.to + i * pixel_row.to_step;
        if (pixel >> 24 == UINT8_MAX)
            pixel_store(address, size, pack(self, pixel));
        else if (pixel >> 24 > 0)
            pixel_store(address, size, blend(self, pixel_load(address, size), pixel));
    }
}

ALWAYS_INLINE void paint_deep_row(size_t size, enum pixel_format format, struct pixel_row pixel_row)
{
    for (int32_t i = 0; i < pixel_row.count; i++) {
        struct color color;
        uint8_t *address = pixel_row.to + i * pixel_row.to_step;
        memcpy(&color, pixel_row.from + i * pixel_row.from_step, sizeof color);
        if (color.alpha == 0)
            continue;
        if (color.alpha < CHANNEL_MAX)
            color =
                mix_by_alpha(pixel_unpack(format, pixel_load(address, size)), color, color.alpha);
        pixel_store(address, size, pixel_pack(format, color));
    }
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    struct picture_job *self = (struct picture_job *)job;
    const struct patch_pixels pixels = self->pixels;
    const ptrdiff_t pixel_step = pixels.is_deep ? sizeof(struct color) : sizeof(uint32_t);
    bool is_sideways = surface_is_sideways(surface);
    if (surface->format != self->format)
        pack_levels(self, surface->format);
    for (int32_t i = 0; i < (is_sideways ? box_width(box) : box_height(box)); i++) {
        int32_t x = box.x0 + (is_sideways ? i : 0);
        int32_t y = box.y0 + (is_sideways ? 0 : i);
        struct pixel_row pixel_row = {surface_address(surface, x, y),
                                      pixels.corner + (y - self->patch.y0) * pixels.row_step +
                                          (x - self->patch.x0) * pixel_step,
                                      is_sideways ? surface->step_y : surface->step_x,
                                      is_sideways ? pixels.row_step : pixel_step,
                                      is_sideways ? box_height(box) : box_width(box)};
        if (pixels.is_deep) {
            WITH_PIXEL_SIZE(surface_pixel_size(surface), paint_deep_row, surface->format,
                            pixel_row);
            continue;
        }
        if (surface->format == FORMAT_XRGB8888 && !is_sideways && surface->step_x > 0)
            copy_opaque(&pixel_row);
        WITH_PIXEL_SIZE(surface_pixel_size(surface), paint_row, self, pixel_row);
    }
}

static void finish(struct job *job)
{
    struct patch_source *source = ((struct picture_job *)job)->source;
    source->destroy(source);
}

struct job *picture_job_create(struct patch_source *source, struct box box)
{
    static const struct job_kind kind = {next, paint, finish};
    struct picture_job *self = malloc(sizeof *self);
    if (!self) {
        source->destroy(source);
        return NULL;
    }
    self->job = (struct job){&kind, sizeof *self + source->size, BOX_EMPTY};
    self->source = source;
    self->box = box;
    self->patch = (struct box){.x1 = box.x1, .y1 = box_is_empty(box) ? 0 : box.y0 - 1};
    self->format = FORMAT_COUNT;
    return &self->job;
}
