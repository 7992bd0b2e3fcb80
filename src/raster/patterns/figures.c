/* The patterns that show geometry and sharpness. */
#include "raster/algorithms.h"
#include "raster/sheet.h"

static int32_t middle(int32_t low, int32_t high)
{
    return low + (high - low + 1) / 2;
}

/* The first place from `low` on that is a whole number of steps from `centre`. */
static int32_t first_on_grid(int32_t low, int32_t centre, int32_t step)
{
    return centre + (int32_t)ceil_div(low - centre, step) * step;
}

void draw_crosshatch(const struct sheet *sheet, int32_t step, struct tone tone)
{
    struct box seen = sheet->visible;
    int32_t centre_x = middle(sheet->area.x0, sheet->area.x1);
    int32_t centre_y = middle(sheet->area.y0, sheet->area.y1);
    for (int32_t x = first_on_grid(seen.x0, centre_x, step); x <= seen.x1; x += step)
        sheet_fill(sheet, (struct box){x, seen.y0, x, seen.y1}, tone);
    for (int32_t y = first_on_grid(seen.y0, centre_y, step); y <= seen.y1; y += step)
        sheet_fill(sheet, (struct box){seen.x0, y, seen.x1, y}, tone);

    struct point centre = {centre_x * FIXED_ONE, centre_y * FIXED_ONE};
    fixed radius = min32(share_of(sheet_shorter_side(sheet), 11, 24), COORDINATE_LIMIT) * FIXED_ONE;
    struct shape circle = {.kind = SHAPE_ELLIPSE,
                           .points = &centre,
                           .point_count = 1,
                           .curve = {.radius_x = radius, .radius_y = radius}};
    sheet_shape(sheet, &circle, TONE_GREY(100), 1);
    sheet_frame(sheet, sheet->area, TONE_GREY(100));
}

void draw_grid(const struct sheet *sheet)
{
    sheet_fill(sheet, sheet->area, TONE_GREY(0));
    draw_crosshatch(sheet, sheet_amount(sheet, max32(8, sheet_shorter_side(sheet) / 12)),
                    TONE_GREY(100));
}

/* Three dots by five, an octal digit a row. A font would make the pixels depend on the machine. */
static const uint16_t glyphs[] = {
    ['0'] = 075557, ['1'] = 026227, ['2'] = 071747, ['5'] = 074717, ['.'] = 000002, ['%'] = 051245,
};

static void draw_mark(const struct sheet *sheet, const char *text, int32_t left, int32_t top,
                      int32_t dot, struct tone tone)
{
    for (; *text; text++, left += 4 * dot) {
        for (int32_t i = 0; i < 15; i++) {
            int32_t x = left + i % 3 * dot;
            int32_t y = top + i / 3 * dot;
            if (glyphs[(unsigned char)*text] >> (14 - i) & 1)
                sheet_fill(sheet, (struct box){x, y, x + dot - 1, y + dot - 1}, tone);
        }
    }
}

void draw_overscan(const struct sheet *sheet)
{
    static const struct {
        const char *mark;
        int32_t thousandths;
        struct tone tone;
    } frames[] = {{"10%", 100, {0, 100, 100}},
                  {"5%", 50, {0, 100, 0}},
                  {"2.5%", 25, {100, 100, 0}},
                  {"0%", 0, {100, 100, 100}}};
    struct box area = sheet->area;
    int32_t dot = max32(1, sheet_shorter_side(sheet) / 300);
    sheet_fill(sheet, area, TONE_GREY(0));
    for (size_t i = 0; i < ARRAY_LENGTH(frames); i++) {
        int32_t across = share_of(sheet_width(sheet), frames[i].thousandths, 1000);
        int32_t down = share_of(sheet_height(sheet), frames[i].thousandths, 1000);
        struct box frame = {area.x0 + across, area.y0 + down, area.x1 - across, area.y1 - down};
        /* Staggered, so that the marks stay apart where the frames are close. */
        int32_t left = middle(area.x0, area.x1) + (30 - 20 * (int32_t)i) * dot - 5 * dot;
        draw_mark(sheet, frames[i].mark, left, frame.y0 + 1 + dot, dot, frames[i].tone);
        draw_mark(sheet, frames[i].mark, left, frame.y1 - 6 * dot, dot, frames[i].tone);
        sheet_frame(sheet, frame, frames[i].tone);
    }
}

/* White at the top left, changing every `across` columns and every `down` rows. */
static void draw_alternating(const struct sheet *sheet, int32_t across, int32_t down)
{
    uint32_t white = sheet_pixel(sheet, TONE_GREY(100));
    uint32_t black = sheet_pixel(sheet, TONE_GREY(0));
    for (int32_t x = sheet->visible.x0; x <= sheet->visible.x1; x++)
        sheet->row[x] = (x - sheet->area.x0) / across % 2 ? black : white;
    for (int32_t y = sheet->visible.y0; y <= sheet->visible.y1; y++)
        sheet_put_row(sheet, y, (y - sheet->area.y0) / down % 2 ? white ^ black : 0);
}

void draw_checker(const struct sheet *sheet)
{
    draw_alternating(sheet, sheet_amount(sheet, 1), sheet_amount(sheet, 1));
}

void draw_stripes(const struct sheet *sheet)
{
    if (sheet->request.vertical)
        draw_alternating(sheet, sheet_amount(sheet, 1), INT32_MAX);
    else
        draw_alternating(sheet, INT32_MAX, sheet_amount(sheet, 1));
}

/* Each side gets a quarter of the rays, evenly spaced. Angles would bring in libm's rounding. */
struct line pattern_star_ray(struct box area, int32_t rays, int32_t index)
{
    int32_t side_length = 2 * rays;
    int32_t place = 8 * index + rays;
    int32_t across = share_of(area.x1 - area.x0, place % side_length, side_length);
    int32_t down = share_of(area.y1 - area.y0, place % side_length, side_length);
    int32_t x = middle(area.x0, area.x1);
    int32_t y = middle(area.y0, area.y1);
    int32_t back = share_of(area.x1 - area.x0, side_length - place % side_length, side_length);
    int32_t up = share_of(area.y1 - area.y0, side_length - place % side_length, side_length);
    struct line by_side[] = {{x, y, area.x1, area.y0 + down},
                             {x, y, area.x0 + back, area.y1},
                             {x, y, area.x0, area.y0 + up},
                             {x, y, area.x0 + across, area.y0}};
    return by_side[place / side_length % 4];
}

void draw_star(const struct sheet *sheet)
{
    int32_t rays = sheet_amount(sheet, STAR_DEFAULT_RAYS);
    uint32_t white = sheet_pixel(sheet, TONE_GREY(100));
    sheet_fill(sheet, sheet->area, TONE_GREY(0));
    /* Two at a time, for `paired`. */
    for (int32_t i = 0; i < rays; i += 2) {
        struct inked_line pair[] = {{pattern_star_ray(sheet->area, rays, i), white},
                                    {pattern_star_ray(sheet->area, rays, i + 1), white}};
        algorithm_draw(sheet->pen->algorithm, &sheet->canvas->surface, sheet->visible, pair,
                       i + 1 < rays ? 2 : 1);
    }
}
