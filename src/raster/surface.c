#include "raster/surface.h"

#include <stdlib.h>

#include "raster/span.h"

struct surface surface_over(void *memory, int32_t width, int32_t height, size_t pitch,
                            enum pixel_format format)
{
    ptrdiff_t pixel_size = (ptrdiff_t)format_layouts[format].pixel_size;
    return (struct surface){memory, pixel_size, (ptrdiff_t)pitch, width, height, format};
}

struct surface surface_rotated(const struct surface *surface, enum rotation rotation)
{
    struct surface view = *surface;
    for (enum rotation turn = ROTATE_0; turn < rotation; turn++) {
        view = (struct surface){surface_address(&view, view.width - 1, 0),
                                view.step_y,
                                -view.step_x,
                                view.height,
                                view.width,
                                view.format};
    }
    return view;
}

struct box surface_unrotate_box(const struct surface *surface, enum rotation rotation,
                                struct box box)
{
    int32_t right = surface->width - 1;
    int32_t bottom = surface->height - 1;
    if (box_is_empty(box))
        return BOX_EMPTY;
    switch (rotation) {
    case ROTATE_90:
        return (struct box){right - box.y1, box.x0, right - box.y0, box.x1};
    case ROTATE_180:
        return (struct box){right - box.x1, bottom - box.y1, right - box.x0, bottom - box.y0};
    case ROTATE_270:
        return (struct box){box.y0, bottom - box.x1, box.y1, bottom - box.x0};
    default:
        return box;
    }
}

uint32_t surface_get(const struct surface *surface, int32_t x, int32_t y)
{
    const uint8_t *address = surface_address(surface, x, y);
    size_t size = surface_pixel_size(surface);
    return size == 4 ? pixel_load(address, 4) : pixel_load(address, size);
}

ALWAYS_INLINE void store_sized(size_t size, uint8_t *address, uint32_t pixel)
{
    pixel_store(address, size, pixel);
}

void surface_put(const struct surface *surface, int32_t x, int32_t y, uint32_t pixel)
{
    WITH_PIXEL_SIZE(surface_pixel_size(surface), store_sized, surface_address(surface, x, y),
                    pixel);
}

void surface_read_rgb(const struct surface *surface, int32_t x0, int32_t x1, int32_t y,
                      uint8_t *rgb)
{
    const struct surface view = *surface;
    for (int32_t x = x0; x <= x1; x++, rgb += 3) {
        uint32_t value = view.format == FORMAT_XRGB8888
                             ? pixel_load(surface_address(&view, x, y), 4)
                             : color_to_rgb(pixel_unpack(view.format, surface_get(&view, x, y)));
        rgb[0] = (uint8_t)(value >> 16);
        rgb[1] = (uint8_t)(value >> 8);
        rgb[2] = (uint8_t)value;
    }
}

void surface_read_deep_rgb(const struct surface *surface, int32_t x0, int32_t x1, int32_t y,
                           uint8_t *rgb)
{
    for (int32_t x = x0; x <= x1; x++) {
        struct color color = pixel_unpack(surface->format, surface_get(surface, x, y));
        const uint16_t levels[] = {color.red, color.green, color.blue};
        for (size_t i = 0; i < ARRAY_LENGTH(levels); i++) {
            *rgb++ = (uint8_t)(levels[i] >> 8);
            *rgb++ = (uint8_t)levels[i];
        }
    }
}

struct memory_block surface_block(const struct surface *surface, struct box box)
{
    size_t width = (size_t)box.x1 - (size_t)box.x0 + 1;
    size_t height = (size_t)box.y1 - (size_t)box.y0 + 1;
    uint8_t *first = surface_address(surface, surface->step_x < 0 ? box.x1 : box.x0,
                                     surface->step_y < 0 ? box.y1 : box.y0);
    if (labs(surface->step_x) == (long)surface_pixel_size(surface))
        return (struct memory_block){first, width, height, labs(surface->step_y)};
    return (struct memory_block){first, height, width, labs(surface->step_x)};
}

ALWAYS_INLINE void fill_block(size_t size, struct memory_block block, uint32_t pixel)
{
    spans_store(size, block.first, block.run_length, block.runs, block.pitch, pixel);
}

void surface_fill(const struct surface *surface, struct box box, uint32_t pixel)
{
    box = box_intersect(box, surface_bounds(surface));
    if (!box_is_empty(box))
        WITH_PIXEL_SIZE(surface_pixel_size(surface), fill_block, surface_block(surface, box),
                        pixel);
}

static bool same_layout(const struct surface *a, const struct surface *b)
{
    long size = (long)surface_pixel_size(a);
    return a->format == b->format && (a->step_x < 0) == (b->step_x < 0) &&
           (a->step_y < 0) == (b->step_y < 0) &&
           (labs(a->step_x) == size) == (labs(b->step_x) == size);
}

static void convert(const struct surface *to, const struct surface *from, struct box box)
{
    for (int32_t y = box.y0; y <= box.y1; y++) {
        for (int32_t x = box.x0; x <= box.x1; x++) {
            struct color color = pixel_unpack(from->format, surface_get(from, x, y));
            surface_put(to, x, y, pixel_pack(to->format, color));
        }
    }
}

void surface_copy(const struct surface *to, const struct surface *from, struct box box)
{
    box = box_intersect(box, box_intersect(surface_bounds(to), surface_bounds(from)));
    if (box_is_empty(box))
        return;
    if (!same_layout(to, from)) {
        convert(to, from, box);
        return;
    }
    struct memory_block target = surface_block(to, box);
    struct memory_block source = surface_block(from, box);
    for (ptrdiff_t run = 0; run < (ptrdiff_t)target.runs; run++) {
        memcpy(target.first + run * target.pitch, source.first + run * source.pitch,
               target.run_length * surface_pixel_size(to));
    }
}
