#include "pattern_layout.h"

#include <math.h>

#include "../paint/painter.h"

struct box layout_cells(const struct pattern_layout *layout, struct box cells, int32_t columns,
                        int32_t rows)
{
    int32_t width = layout_width(layout);
    int32_t height = layout_height(layout);
    return (struct box){layout->area.x0 + share_of(width, cells.x0, columns),
                        layout->area.y0 + share_of(height, cells.y0, rows),
                        layout->area.x0 + share_of(width, cells.x1 + 1, columns) - 1,
                        layout->area.y0 + share_of(height, cells.y1 + 1, rows) - 1};
}

struct pattern_layout layout_part(const struct pattern_layout *layout, struct box area)
{
    struct pattern_layout part = *layout;
    part.area = area;
    part.visible = box_intersect(layout->visible, area);
    return part;
}

/* Code values. A format of under 8 bits gets the nearest that it has to the 8-bit ones. */
struct levels {
    int32_t black, white, top;
};

static struct levels levels_of(const struct pattern_layout *layout)
{
    int32_t extra_bits = max32(0, format_layouts[layout->surface->format].green.bits - 8);
    int32_t top = (256 << extra_bits) - 1;
    if (layout->request.limited)
        return (struct levels){16 << extra_bits, 235 << extra_bits, top};
    return (struct levels){0, top, top};
}

int32_t layout_level_count(const struct pattern_layout *layout)
{
    struct levels levels = levels_of(layout);
    return levels.white - levels.black + 1;
}

uint16_t layout_level(const struct pattern_layout *layout, int32_t part, int32_t whole)
{
    struct levels levels = levels_of(layout);
    int32_t code = max32(0, levels.black + share_of(levels.white - levels.black, part, whole));
    return (uint16_t)share_of(CHANNEL_MAX, code, levels.top);
}

struct color layout_color(const struct pattern_layout *layout, struct tone tone)
{
    return (struct color){layout_level(layout, tone.red, 100),
                          layout_level(layout, tone.green, 100),
                          layout_level(layout, tone.blue, 100), CHANNEL_MAX};
}

uint32_t layout_pixel(const struct pattern_layout *layout, struct tone tone)
{
    return pixel_pack(layout->surface->format, layout_color(layout, tone));
}

uint32_t layout_grey_pixel(const struct pattern_layout *layout, double share)
{
    /* Far coarser than a double, so that libm's last bit cannot decide a tie between two codes. */
    const int32_t whole = 1 << 30;
    uint16_t level = layout_level(layout, (int32_t)lround(share * whole), whole);
    return pixel_pack(layout->surface->format, (struct color){level, level, level, CHANNEL_MAX});
}

/* Limited range changes depth by powers of two, so that 235 is 940, where full range has 943. */
static uint16_t level_of_limited_code(uint16_t code, int32_t top)
{
    return (uint16_t)share_of(CHANNEL_MAX, min32(top, share_of(top + 1, code, CHANNEL_MAX + 1)),
                              top);
}

uint32_t layout_code_pixel(const struct pattern_layout *layout, struct color codes)
{
    if (layout->request.limited) {
        int32_t top = levels_of(layout).top;
        codes.red = level_of_limited_code(codes.red, top);
        codes.green = level_of_limited_code(codes.green, top);
        codes.blue = level_of_limited_code(codes.blue, top);
    }
    return pixel_pack(layout->surface->format, codes);
}

void layout_fill_pixel(const struct pattern_layout *layout, struct box box, uint32_t pixel)
{
    surface_fill(layout->surface, box_intersect(box, layout->visible), pixel);
}

void layout_fill(const struct pattern_layout *layout, struct box box, struct tone tone)
{
    if (!box_is_empty(box_intersect(box, layout->visible)))
        layout_fill_pixel(layout, box, layout_pixel(layout, tone));
}

void layout_frame(const struct pattern_layout *layout, struct box box, struct tone tone)
{
    layout_fill(layout, (struct box){box.x0, box.y0, box.x1, box.y0}, tone);
    layout_fill(layout, (struct box){box.x0, box.y1, box.x1, box.y1}, tone);
    layout_fill(layout, (struct box){box.x0, box.y0, box.x0, box.y1}, tone);
    layout_fill(layout, (struct box){box.x1, box.y0, box.x1, box.y1}, tone);
}

ALWAYS_INLINE void put_rows(size_t size, struct pattern_layout layout, int32_t down, uint32_t flip)
{
    struct surface surface = *layout.surface;
    struct box box = layout.visible;
    int32_t from_top = box.y0 - layout.area.y0;
    /* Pixels are written in the order of memory, which on a sideways surface is column by column.
     */
    int32_t columns = surface_is_sideways(&surface) ? 1 : box_width(box);
    for (int32_t left = box.x0; left <= box.x1; left += columns) {
        uint32_t flipped = from_top / down % 2 ? flip : 0;
        int32_t until_flip = down - from_top % down;
        for (int32_t y = box.y0; y <= box.y1; y++) {
            for (int32_t x = left; x < left + columns; x++)
                pixel_store(surface_address(&surface, x, y), size, layout.row[x] ^ flipped);
            if (--until_flip == 0) {
                flipped ^= flip;
                until_flip = down;
            }
        }
    }
}

void layout_put_rows(const struct pattern_layout *layout, int32_t down, uint32_t flip)
{
    if (!box_is_empty(layout->visible))
        WITH_PIXEL_SIZE(surface_pixel_size(layout->surface), put_rows, *layout, down, flip);
}

void layout_shape(const struct pattern_layout *layout, const struct shape *shape, struct tone tone)
{
    struct pen pen = PEN_DEFAULT;
    pen.color = layout_color(layout, tone);
    pen.clip = layout->visible;
    struct preparation preparation;
    if (shape_prepare(&pen, shape, layout->surface, layout->room, &preparation)) {
        prepared_draw(layout->room, layout->workspace, layout->surface, NULL, layout->visible);
    } else if (box_height(layout->visible) > 1) {
        /* shape_prepare() refuses a shape that costs too much, and half the rows cost less. */
        struct pattern_layout halves[] = {*layout, *layout};
        halves[1].visible.y0 += box_height(layout->visible) / 2;
        halves[0].visible.y1 = halves[1].visible.y0 - 1;
        layout_shape(&halves[0], shape, tone);
        layout_shape(&halves[1], shape, tone);
    }
}
