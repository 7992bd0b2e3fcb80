/* The overall test card: pieces of the other patterns on a square of 24 by 24 cells. */
#include "raster/font.h"
#include "raster/sheet.h"

enum {
    CELLS = 24,
};

static struct sheet centre_square(const struct sheet *sheet)
{
    int32_t side = sheet_shorter_side(sheet);
    int32_t left = sheet->area.x0 + (sheet_width(sheet) - side) / 2;
    int32_t top = sheet->area.y0 + (sheet_height(sheet) - side) / 2;
    return sheet_part(sheet, (struct box){left, top, left + side - 1, top + side - 1});
}

static struct sheet panel(const struct sheet *square, int32_t x0, int32_t y0, int32_t x1,
                          int32_t y1)
{
    struct sheet part =
        sheet_part(square, sheet_cells(square, (struct box){x0, y0, x1, y1}, CELLS, CELLS));
    part.request.amount = 0;
    return part;
}

static void draw_up_arrow(struct sheet sheet)
{
    struct box box = sheet.area;
    struct point corners[] = {{(box.x0 + box.x1) * (FIXED_ONE / 2), box.y0 * FIXED_ONE},
                              {box.x1 * FIXED_ONE, box.y1 * FIXED_ONE},
                              {box.x0 * FIXED_ONE, box.y1 * FIXED_ONE}};
    struct shape arrow = {.kind = SHAPE_FILL_POLYGON, .points = corners, .point_count = 3};
    sheet_shape(&sheet, &arrow, TONE_GREY(100), 1);
}

static void draw_label(struct sheet sheet)
{
    struct font *font = sheet.pen->font;
    size_t length = strlen(sheet.label);
    int32_t size = min32(sheet_height(&sheet) * 2 / 3, TEXT_SIZE_LIMIT);
    int32_t room = sheet_width(&sheet) * 15 / 16;
    sheet_fill(&sheet, sheet.area, TONE_GREY(0));
    if (size < 1 || room < 1)
        return;
    int32_t width = font_text_width(font, size, sheet.label, length);
    if (width > room) {
        size = max32(1, (int32_t)((int64_t)size * room / width));
        width = font_text_width(font, size, sheet.label, length);
    }
    struct point corner = {(sheet.area.x0 + max32(0, sheet_width(&sheet) - width) / 2) * FIXED_ONE,
                           (sheet.area.y0 + (sheet_height(&sheet) - size) / 2) * FIXED_ONE};
    struct shape text = {.kind = SHAPE_TEXT,
                         .points = &corner,
                         .point_count = 1,
                         .text = sheet.label,
                         .text_length = length};
    sheet_shape(&sheet, &text, TONE_GREY(100), size);
}

/* Red, green, blue and white clockwise from the top left, so that a mirrored picture shows. */
static void draw_corners(const struct sheet *sheet)
{
    struct box in = {sheet->area.x0 + 1, sheet->area.y0 + 1, sheet->area.x1 - 1,
                     sheet->area.y1 - 1};
    int32_t reach = sheet_shorter_side(sheet) / 12 - 2;
    sheet_fill(sheet, (struct box){in.x0, in.y0, in.x0 + reach, in.y0 + reach},
               (struct tone){100, 0, 0});
    sheet_fill(sheet, (struct box){in.x1 - reach, in.y0, in.x1, in.y0 + reach},
               (struct tone){0, 100, 0});
    sheet_fill(sheet, (struct box){in.x1 - reach, in.y1 - reach, in.x1, in.y1},
               (struct tone){0, 0, 100});
    sheet_fill(sheet, (struct box){in.x0, in.y1 - reach, in.x0 + reach, in.y1}, TONE_GREY(100));
}

static void draw_sharpness(const struct sheet *square)
{
    struct sheet upright = panel(square, 6, 16, 9, 19);
    struct sheet squares = panel(square, 10, 16, 13, 19);
    struct sheet level = panel(square, 14, 16, 17, 19);
    upright.request.vertical = true;
    level.request.vertical = false;
    draw_stripes(&upright);
    draw_checker(&squares);
    draw_stripes(&level);
}

void draw_card(const struct sheet *sheet)
{
    struct sheet square = centre_square(sheet);
    struct sheet bars = panel(&square, 4, 6, 19, 10);
    struct sheet greys = panel(&square, 4, 13, 19, 15);
    sheet_fill(sheet, sheet->area, TONE_GREY(15));
    draw_crosshatch(sheet, max32(8, sheet_shorter_side(sheet) / 12), TONE_GREY(40));
    draw_corners(sheet);
    draw_up_arrow(panel(&square, 10, 2, 13, 4));
    draw_ebu(&bars);
    draw_label(panel(&square, 4, 11, 19, 12));
    draw_steps(&greys, TONE_GREY(100), sheet_level_count(sheet));
    draw_sharpness(&square);
}
