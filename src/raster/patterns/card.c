#include "card.h"

#include "grids.h"
#include "levels.h"
#include "raster/font.h"

enum {
    CELLS = 24,
};

static struct pattern_layout centre_square(const struct pattern_layout *layout)
{
    int32_t side = layout_shorter_side(layout);
    int32_t left = layout->area.x0 + (layout_width(layout) - side) / 2;
    int32_t top = layout->area.y0 + (layout_height(layout) - side) / 2;
    return layout_part(layout, (struct box){left, top, left + side - 1, top + side - 1});
}

static struct pattern_layout panel(const struct pattern_layout *square, int32_t x0, int32_t y0,
                                   int32_t x1, int32_t y1)
{
    struct pattern_layout part =
        layout_part(square, layout_cells(square, (struct box){x0, y0, x1, y1}, CELLS, CELLS));
    part.request.amount = 0;
    return part;
}

static void draw_up_arrow(struct pattern_layout layout)
{
    struct box box = layout.area;
    struct point corners[] = {{(box.x0 + box.x1) * (FIXED_ONE / 2), box.y0 * FIXED_ONE},
                              {box.x1 * FIXED_ONE, box.y1 * FIXED_ONE},
                              {box.x0 * FIXED_ONE, box.y1 * FIXED_ONE}};
    struct shape arrow = {.kind = SHAPE_FILL_POLYGON, .points = corners, .point_count = 3};
    layout_shape(&layout, &arrow, TONE_GREY(100));
}

static struct pattern_layout label_panel(const struct pattern_layout *layout)
{
    struct pattern_layout square = centre_square(layout);
    return panel(&square, 4, 11, 19, 12);
}

bool place_card_label(const struct pattern_layout *layout, const char *label, struct pen *pen,
                      struct point *corner)
{
    struct pattern_layout part = label_panel(layout);
    size_t length = strlen(label);
    int32_t size = min32(layout_height(&part) * 2 / 3, TEXT_SIZE_LIMIT);
    int32_t room = layout_width(&part) * 15 / 16;
    if (size < 1 || room < 1)
        return false;
    int32_t width = font_text_width(pen->font, size, label, length);
    if (width > room) {
        size = max32(1, (int32_t)((int64_t)size * room / width));
        width = font_text_width(pen->font, size, label, length);
    }
    *corner = (struct point){(part.area.x0 + max32(0, layout_width(&part) - width) / 2) * FIXED_ONE,
                             (part.area.y0 + (layout_height(&part) - size) / 2) * FIXED_ONE};
    pen->color = layout_color(&part, TONE_GREY(100));
    pen->clip = part.visible;
    pen->text_size = size;
    return true;
}

/* Red, green, blue and white clockwise from the top left, so that a mirrored picture shows. */
static void draw_corners(const struct pattern_layout *layout)
{
    struct box in = {layout->area.x0 + 1, layout->area.y0 + 1, layout->area.x1 - 1,
                     layout->area.y1 - 1};
    int32_t reach = layout_shorter_side(layout) / 12 - 2;
    layout_fill(layout, (struct box){in.x0, in.y0, in.x0 + reach, in.y0 + reach},
                (struct tone){100, 0, 0});
    layout_fill(layout, (struct box){in.x1 - reach, in.y0, in.x1, in.y0 + reach},
                (struct tone){0, 100, 0});
    layout_fill(layout, (struct box){in.x1 - reach, in.y1 - reach, in.x1, in.y1},
                (struct tone){0, 0, 100});
    layout_fill(layout, (struct box){in.x0, in.y1 - reach, in.x0 + reach, in.y1}, TONE_GREY(100));
}

static void draw_sharpness(const struct pattern_layout *square)
{
    struct pattern_layout upright = panel(square, 6, 16, 9, 19);
    struct pattern_layout squares = panel(square, 10, 16, 13, 19);
    struct pattern_layout level = panel(square, 14, 16, 17, 19);
    upright.request.vertical = true;
    level.request.vertical = false;
    draw_stripes(&upright);
    draw_checker(&squares);
    draw_stripes(&level);
}

void draw_card(const struct pattern_layout *layout)
{
    struct pattern_layout square = centre_square(layout);
    struct pattern_layout bars = panel(&square, 4, 6, 19, 10);
    struct pattern_layout greys = panel(&square, 4, 13, 19, 15);
    layout_fill(layout, layout->area, TONE_GREY(15));
    draw_crosshatch(layout, max32(8, layout_shorter_side(layout) / 12), TONE_GREY(40));
    draw_corners(layout);
    draw_up_arrow(panel(&square, 10, 2, 13, 4));
    draw_ebu(&bars);
    layout_fill(layout, label_panel(layout).area, TONE_GREY(0));
    draw_steps(&greys, TONE_GREY(100), layout_level_count(layout));
    draw_sharpness(&square);
}
