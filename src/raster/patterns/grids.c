#include "grids.h"

#include <math.h>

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
    ['0'] = 075557, ['1'] = 026227, ['2'] = 071747, ['4'] = 055711, ['5'] = 074717,
    ['6'] = 074757, ['8'] = 075757, ['.'] = 000002, ['%'] = 051245,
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

/* The lines give half of white's light at any gamma, and each patch gives that at its own. */
void draw_gamma(const struct pattern_layout *layout)
{
    static const struct {
        const char *mark;
        double gamma;
    } patches[] = {{"1.8", 1.8}, {"2.0", 2.0}, {"2.2", 2.2}, {"2.4", 2.4}, {"2.6", 2.6}};
    const int32_t columns = 2 * ARRAY_LENGTH(patches) + 1;
    draw_alternating(layout, INT32_MAX, 1);
    layout_fill(layout, layout_cells(layout, (struct box){0, 7, 0, 7}, 1, 8), TONE_GREY(0));
    for (int32_t i = 0; i < (int32_t)ARRAY_LENGTH(patches); i++) {
        int32_t column = 2 * i + 1;
        struct box patch = layout_cells(layout, (struct box){column, 1, column, 5}, columns, 8);
        struct box below = layout_cells(layout, (struct box){column, 7, column, 7}, columns, 8);
        layout_fill_pixel(layout, patch, layout_grey_pixel(layout, pow(0.5, 1 / patches[i].gamma)));
        /* A mark is 11 dots by 5. With no room for one, the dot is 0 and draws nothing. */
        int32_t dot = min32((below.x1 - below.x0 + 1) / 11, (below.y1 - below.y0 + 1) / 10);
        draw_mark(layout, patches[i].mark, middle(below.x0, below.x1) - 11 * dot / 2,
                  middle(below.y0, below.y1) - 5 * dot / 2, dot, TONE_GREY(75));
    }
}

static uint32_t zone_pixel(const struct pattern_layout *layout, int32_t phase, int32_t side)
{
    return layout_grey_pixel(layout, 0.5 + 0.5 * cos(M_PI * phase / side));
}

/*
 * The level at r pixels from the centre is 0.5 + 0.5 cos(pi r^2 / side). A cycle then takes two
 * pixels at the ends of the longer side, so no ring is too fine to be drawn.
 */
void draw_zoneplate(const struct pattern_layout *layout)
{
    int32_t side = max32(1, max32(layout_width(layout), layout_height(layout)));
    int32_t centre_x = middle(layout->area.x0, layout->area.x1);
    int32_t centre_y = middle(layout->area.y0, layout->area.y1);
    /* The cosine repeats and is symmetrical, so its phases from 0 to `side` serve every pixel. */
    bool has_table = side < layout_row_length(layout->surface);
    for (int32_t phase = 0; has_table && phase <= side; phase++)
        layout->row[phase] = zone_pixel(layout, phase, side);

    bool is_sideways = surface_is_sideways(layout->surface);
    struct box in_memory = is_sideways ? box_transposed(layout->visible) : layout->visible;
    for (int32_t row = in_memory.y0; row <= in_memory.y1; row++) {
        for (int32_t column = in_memory.x0; column <= in_memory.x1; column++) {
            int32_t x = is_sideways ? row : column;
            int32_t y = is_sideways ? column : row;
            int64_t dx = x - centre_x;
            int64_t dy = y - centre_y;
            int32_t phase = (int32_t)((dx * dx + dy * dy) % (2 * (int64_t)side));
            phase = min32(phase, 2 * side - phase);
            surface_put(layout->surface, x, y,
                        has_table ? layout->row[phase] : zone_pixel(layout, phase, side));
        }
    }
}
