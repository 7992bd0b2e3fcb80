#include "grids.h"

/* The first place from `low` on that is a whole number of steps from `centre`. */
static int32_t first_on_grid(int32_t low, int32_t centre, int32_t step)
{
    return centre + (int32_t)ceil_div(low - centre, step) * step;
}

void draw_crosshatch(const struct pattern_layout *layout, int32_t step, struct tone tone)
{
    struct box seen = layout->visible;
    int32_t centre_x = middle(layout->area.x0, layout->area.x1);
    int32_t centre_y = middle(layout->area.y0, layout->area.y1);
    for (int32_t x = first_on_grid(seen.x0, centre_x, step); x <= seen.x1; x += step)
        layout_fill(layout, (struct box){x, seen.y0, x, seen.y1}, tone);
    for (int32_t y = first_on_grid(seen.y0, centre_y, step); y <= seen.y1; y += step)
        layout_fill(layout, (struct box){seen.x0, y, seen.x1, y}, tone);

    struct point centre = {centre_x * FIXED_ONE, centre_y * FIXED_ONE};
    fixed radius =
        min32(share_of(layout_shorter_side(layout), 11, 24), COORDINATE_LIMIT) * FIXED_ONE;
    struct shape circle = {.kind = SHAPE_ELLIPSE,
                           .points = &centre,
                           .point_count = 1,
                           .curve = {.radius_x = radius, .radius_y = radius}};
    layout_shape(layout, &circle, TONE_GREY(100));
    layout_frame(layout, layout->area, TONE_GREY(100));
}

void draw_grid(const struct pattern_layout *layout)
{
    layout_fill(layout, layout->area, TONE_GREY(0));
    draw_crosshatch(layout, layout_amount(layout, max32(8, layout_shorter_side(layout) / 12)),
                    TONE_GREY(100));
}

/* Three dots by five, an octal digit a row. A font would make the pixels depend on the machine. */
static const uint16_t glyphs[] = {
    ['0'] = 075557, ['1'] = 026227, ['2'] = 071747, ['5'] = 074717, ['.'] = 000002, ['%'] = 051245,
};

static void draw_mark(const struct pattern_layout *layout, const char *text, int32_t left,
                      int32_t top, int32_t dot, struct tone tone)
{
    for (; *text; text++, left += 4 * dot) {
        for (int32_t i = 0; i < 15; i++) {
            int32_t x = left + i % 3 * dot;
            int32_t y = top + i / 3 * dot;
            if (glyphs[(unsigned char)*text] >> (14 - i) & 1)
                layout_fill(layout, (struct box){x, y, x + dot - 1, y + dot - 1}, tone);
        }
    }
}

void draw_overscan(const struct pattern_layout *layout)
{
    static const struct {
        const char *mark;
        int32_t thousandths;
        struct tone tone;
    } frames[] = {{"10%", 100, {0, 100, 100}},
                  {"5%", 50, {0, 100, 0}},
                  {"2.5%", 25, {100, 100, 0}},
                  {"0%", 0, {100, 100, 100}}};
    struct box area = layout->area;
    int32_t dot = max32(1, layout_shorter_side(layout) / 300);
    layout_fill(layout, area, TONE_GREY(0));
    for (size_t i = 0; i < ARRAY_LENGTH(frames); i++) {
        int32_t across = share_of(layout_width(layout), frames[i].thousandths, 1000);
        int32_t down = share_of(layout_height(layout), frames[i].thousandths, 1000);
        struct box frame = {area.x0 + across, area.y0 + down, area.x1 - across, area.y1 - down};
        /* Staggered, so that the marks stay apart where the frames are close. */
        int32_t left = middle(area.x0, area.x1) + (30 - 20 * (int32_t)i) * dot - 5 * dot;
        draw_mark(layout, frames[i].mark, left, frame.y0 + 1 + dot, dot, frames[i].tone);
        draw_mark(layout, frames[i].mark, left, frame.y1 - 6 * dot, dot, frames[i].tone);
        layout_frame(layout, frame, frames[i].tone);
    }
}

/* White at the top left, changing every `across` columns and every `down` rows. */
static void draw_alternating(const struct pattern_layout *layout, int32_t across, int32_t down)
{
    uint32_t white = layout_pixel(layout, TONE_GREY(100));
    uint32_t black = layout_pixel(layout, TONE_GREY(0));
    for (int32_t x = layout->visible.x0; x <= layout->visible.x1; x++)
        layout->row[x] = (x - layout->area.x0) / across % 2 ? black : white;
    layout_put_rows(layout, down, white ^ black);
}

void draw_checker(const struct pattern_layout *layout)
{
    draw_alternating(layout, layout_amount(layout, 1), layout_amount(layout, 1));
}

void draw_stripes(const struct pattern_layout *layout)
{
    if (layout->request.vertical)
        draw_alternating(layout, layout_amount(layout, 1), INT32_MAX);
    else
        draw_alternating(layout, INT32_MAX, layout_amount(layout, 1));
}
