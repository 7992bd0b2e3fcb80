#include "raster/sheet.h"

int32_t share_of(int32_t length, int32_t part, int32_t whole)
{
    return (int32_t)floor_div(2 * (int64_t)length * part + whole, 2 * (int64_t)whole);
}

struct box sheet_cells(const struct sheet *sheet, struct box cells, int32_t columns, int32_t rows)
{
    int32_t width = sheet_width(sheet);
    int32_t height = sheet_height(sheet);
    return (struct box){sheet->area.x0 + share_of(width, cells.x0, columns),
                        sheet->area.y0 + share_of(height, cells.y0, rows),
                        sheet->area.x0 + share_of(width, cells.x1 + 1, columns) - 1,
                        sheet->area.y0 + share_of(height, cells.y1 + 1, rows) - 1};
}

struct sheet sheet_part(const struct sheet *sheet, struct box area)
{
    struct sheet part = *sheet;
    part.area = area;
    part.visible = box_intersect(sheet->visible, area);
    return part;
}

/* Code values. A format of under 8 bits gets the nearest that it has to the 8-bit ones. */
struct levels {
    int32_t black, white, top;
};

static struct levels levels_of(const struct sheet *sheet)
{
    int32_t extra_bits = max32(0, format_layouts[sheet->canvas->surface.format].green.bits - 8);
    int32_t top = (256 << extra_bits) - 1;
    if (sheet->request.limited)
        return (struct levels){16 << extra_bits, 235 << extra_bits, top};
    return (struct levels){0, top, top};
}

int32_t sheet_level_count(const struct sheet *sheet)
{
    struct levels levels = levels_of(sheet);
    return levels.white - levels.black + 1;
}

uint16_t sheet_level(const struct sheet *sheet, int32_t part, int32_t whole)
{
    struct levels levels = levels_of(sheet);
    int32_t code = max32(0, levels.black + share_of(levels.white - levels.black, part, whole));
    return (uint16_t)share_of(CHANNEL_MAX, code, levels.top);
}

struct color sheet_color(const struct sheet *sheet, struct tone tone)
{
    return (struct color){sheet_level(sheet, tone.red, 100), sheet_level(sheet, tone.green, 100),
                          sheet_level(sheet, tone.blue, 100), CHANNEL_MAX};
}

uint32_t sheet_pixel(const struct sheet *sheet, struct tone tone)
{
    return pixel_pack(sheet->canvas->surface.format, sheet_color(sheet, tone));
}

void sheet_fill(const struct sheet *sheet, struct box box, struct tone tone)
{
    surface_fill(&sheet->canvas->surface, box_intersect(box, sheet->visible),
                 sheet_pixel(sheet, tone));
}

void sheet_frame(const struct sheet *sheet, struct box box, struct tone tone)
{
    sheet_fill(sheet, (struct box){box.x0, box.y0, box.x1, box.y0}, tone);
    sheet_fill(sheet, (struct box){box.x0, box.y1, box.x1, box.y1}, tone);
    sheet_fill(sheet, (struct box){box.x0, box.y0, box.x0, box.y1}, tone);
    sheet_fill(sheet, (struct box){box.x1, box.y0, box.x1, box.y1}, tone);
}

ALWAYS_INLINE void put_row(size_t size, struct surface surface, struct box span,
                           const uint32_t *row, uint32_t flip)
{
    for (int32_t x = span.x0; x <= span.x1; x++)
        pixel_store(surface_address(&surface, x, span.y0), size, row[x] ^ flip);
}

void sheet_put_row(const struct sheet *sheet, int32_t y, uint32_t flip)
{
    const struct surface *surface = &sheet->canvas->surface;
    struct box span = {sheet->visible.x0, y, sheet->visible.x1, y};
    WITH_PIXEL_SIZE(surface_pixel_size(surface), put_row, *surface, span, sheet->row, flip);
}

void sheet_shape(const struct sheet *sheet, const struct shape *shape, struct tone tone,
                 int32_t text_size)
{
    struct pen pen = PEN_DEFAULT;
    pen.color = sheet_color(sheet, tone);
    pen.clip = sheet->visible;
    pen.font = sheet->pen->font;
    pen.text_size = text_size;
    pen.antialias = shape->kind == SHAPE_TEXT;
    if (!shape_draw(sheet->canvas, &pen, shape))
        *sheet->failed = true;
}
