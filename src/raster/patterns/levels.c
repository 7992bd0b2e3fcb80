#include "levels.h"

#include <math.h>

enum {
    BAR_LIMIT = 11,
};

/* Widths are shares of the row's total. */
struct bar {
    int16_t width;
    struct tone tone;
    bool is_ramp;
};

/* A row of bars, from row `top` to row `bottom` of twelve. */
struct bar_row {
    int32_t top, bottom;
    struct bar bars[BAR_LIMIT];
};

/* clang-format off */
#define GREY(width, level) {width, {level, level, level}, false}
#define BAR(width, red, green, blue) {width, {red, green, blue}, false}
#define SIX_COLORS(width, last_width) \
    BAR(width, 75, 75, 0), BAR(width, 0, 75, 75), BAR(width, 0, 75, 0), BAR(width, 75, 0, 75), \
    BAR(width, 75, 0, 0), BAR(last_width, 0, 0, 75)

/* In pixels at a width of 1920. */
static const struct bar_row smpte[] = {
    {0, 6, {GREY(240, 40), GREY(205, 75), SIX_COLORS(206, 205), GREY(240, 40)}},
    {7, 7, {BAR(240, 0, 100, 100), GREY(1440, 75), BAR(240, 0, 0, 100)}},
    {8, 8, {BAR(240, 100, 100, 0), GREY(205, 0), {1235, {100, 100, 100}, true},
            BAR(240, 100, 0, 0)}},
    {9, 11, {GREY(240, 15), GREY(309, 0), GREY(411, 100), GREY(171, 0), GREY(69, -2), GREY(68, 0),
             GREY(69, 2), GREY(68, 0), GREY(69, 4), GREY(206, 0), GREY(240, 15)}},
};

/* -I and +Q lie outside RGB; the dark blue and the purple stand in for them. */
static const struct bar_row smpte_sd[] = {
    {0, 7, {GREY(1, 75), SIX_COLORS(1, 1)}},
    {8, 8, {BAR(1, 0, 0, 75), GREY(1, 0), BAR(1, 75, 0, 75), GREY(1, 0), BAR(1, 0, 75, 75),
            GREY(1, 0), GREY(1, 75)}},
    {9, 11, {BAR(15, 0, 13, 30), GREY(15, 100), BAR(15, 20, 0, 42), GREY(15, 0), GREY(4, -4),
             GREY(4, 0), GREY(4, 4), GREY(12, 0)}},
};

static const struct bar_row ebu[] = {
    {0, 11, {GREY(1, 100), SIX_COLORS(1, 1), GREY(1, 0)}},
};
/* clang-format on */

static void draw_bars(const struct pattern_layout *layout, const struct bar_row *row)
{
    int32_t total = 0;
    for (size_t i = 0; i < BAR_LIMIT; i++)
        total += row->bars[i].width;
    const struct bar *bar = row->bars;
    for (int32_t left = 0; left < total; left += bar->width, bar++) {
        struct box cells = {left, row->top, left + bar->width - 1, row->bottom};
        struct pattern_layout part = layout_part(layout, layout_cells(layout, cells, total, 12));
        if (bar->is_ramp)
            draw_steps(&part, bar->tone, layout_level_count(layout));
        else
            layout_fill(&part, part.area, bar->tone);
    }
}

void draw_smpte(const struct pattern_layout *layout)
{
    for (size_t i = 0; i < ARRAY_LENGTH(smpte); i++)
        draw_bars(layout, &smpte[i]);
}

void draw_smpte_sd(const struct pattern_layout *layout)
{
    for (size_t i = 0; i < ARRAY_LENGTH(smpte_sd); i++)
        draw_bars(layout, &smpte_sd[i]);
}

void draw_ebu(const struct pattern_layout *layout)
{
    draw_bars(layout, ebu);
}

static void fill_hd_box(const struct pattern_layout *layout, struct box box, int16_t level)
{
    layout_fill(layout, layout_cells(layout, box, 1920, 1080), TONE_GREY(level));
}

void draw_pluge(const struct pattern_layout *layout)
{
    layout_fill(layout, layout->area, TONE_GREY(0));
    fill_hd_box(layout, (struct box){888, 468, 1031, 611}, 100);
    fill_hd_box(layout, (struct box){1320, 324, 1607, 467}, 2);
    fill_hd_box(layout, (struct box){1320, 612, 1607, 755}, -2);
    for (int32_t stripe = 0; stripe < 20; stripe++) {
        int32_t top = 345 + 20 * stripe;
        fill_hd_box(layout, (struct box){312, top, 599, top + 9}, stripe < 10 ? 2 : -2);
    }
}

void draw_steps(const struct pattern_layout *layout, struct tone end, int32_t steps)
{
    if (box_is_empty(layout->visible))
        return;
    steps = min32(steps, layout_width(layout));
    int32_t whole = 100 * max32(1, steps - 1);
    for (int32_t x = layout->visible.x0; x <= layout->visible.x1; x++) {
        int32_t step = (int32_t)((int64_t)(x - layout->area.x0) * steps / layout_width(layout));
        struct color color = {layout_level(layout, end.red * step, whole),
                              layout_level(layout, end.green * step, whole),
                              layout_level(layout, end.blue * step, whole), CHANNEL_MAX};
        layout->row[x] = pixel_pack(layout->surface->format, color);
    }
    layout_put_rows(layout, INT32_MAX, 0);
}

void draw_ramp(const struct pattern_layout *layout)
{
    static const struct tone ends[] = {{100, 100, 100}, {100, 0, 0}, {0, 100, 0}, {0, 0, 100}};
    for (int32_t i = 0; i < 4; i++) {
        struct pattern_layout part =
            layout_part(layout, layout_cells(layout, (struct box){0, i, 0, i}, 1, 4));
        draw_steps(&part, ends[i], layout_amount(layout, layout_level_count(layout)));
    }
}

/* Full range is the colour itself, so that a window matches a `clear` in every format. */
static struct color color_in_range(const struct pattern_layout *layout, struct color color)
{
    if (!layout->request.limited)
        return color;
    return (struct color){layout_level(layout, color.red, CHANNEL_MAX),
                          layout_level(layout, color.green, CHANNEL_MAX),
                          layout_level(layout, color.blue, CHANNEL_MAX), CHANNEL_MAX};
}

/* No pixel is written twice, so the patch does not blink as a script steps through colours. */
void draw_window(const struct pattern_layout *layout)
{
    const struct surface *surface = layout->surface;
    struct box area = layout->area;
    double scale = sqrt(layout_amount(layout, 10) / 100.0);
    int32_t width = max32(1, (int32_t)lround(layout_width(layout) * scale));
    int32_t height = max32(1, (int32_t)lround(layout_height(layout) * scale));
    int32_t left = area.x0 + (layout_width(layout) - width) / 2;
    int32_t top = area.y0 + (layout_height(layout) - height) / 2;
    struct box patch = {left, top, left + width - 1, top + height - 1};

    layout_fill(layout, (struct box){area.x0, area.y0, area.x1, patch.y0 - 1}, TONE_GREY(0));
    layout_fill(layout, (struct box){area.x0, patch.y0, patch.x0 - 1, patch.y1}, TONE_GREY(0));
    layout_fill(layout, (struct box){patch.x1 + 1, patch.y0, area.x1, patch.y1}, TONE_GREY(0));
    layout_fill(layout, (struct box){area.x0, patch.y1 + 1, area.x1, area.y1}, TONE_GREY(0));
    surface_fill(surface, box_intersect(patch, layout->visible),
                 pixel_pack(surface->format, color_in_range(layout, layout->request.color)));
}
