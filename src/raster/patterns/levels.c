#include "levels.h"

#include <math.h>

enum {
    BAR_LIMIT = 15,
    DP_TILE = 64,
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

/* BT.2111's tones are ten-bit codes, and its widths are pixels at a width of 1920. */
#define HDR_BARS(on, off, grey) \
    {GREY(240, grey), GREY(206, on), BAR(206, on, on, off), BAR(206, off, on, on), \
     BAR(204, off, on, off), BAR(206, on, off, on), BAR(206, on, off, off), \
     BAR(206, off, off, on), GREY(240, grey)}
#define CODE_RAMP(width, first) {width, {first, first, first}, true}
#define LIMITED_UPPER_ROWS(main) \
    {0, 0, HDR_BARS(940, 64, 414)}, \
    {1, 6, HDR_BARS(main, 64, 414)}, \
    {7, 7, {GREY(240, main), GREY(206, 4), GREY(103, 64), GREY(103, 152), GREY(103, 239), \
            GREY(103, 327), GREY(102, 414), GREY(102, 502), GREY(103, 590), GREY(103, 677), \
            GREY(103, 765), GREY(103, 852), GREY(103, 940), GREY(103, 1019), GREY(240, main)}}, \
    {8, 8, {GREY(240, 64), GREY(559, 4), CODE_RAMP(1014, 5), GREY(107, 1019)}}
#define BLACKS_AND_WHITE(black, minus_2, plus_2, plus_4, main) \
    GREY(136, black), GREY(70, minus_2), GREY(68, black), GREY(70, plus_2), GREY(68, black), \
    GREY(70, plus_4), GREY(238, black), GREY(438, main), GREY(282, black)

/* The three bars at each end of the last row are BT.709's colours. */
static const struct bar_row bt2111_hlg[] = {
    LIMITED_UPPER_ROWS(721),
    {9, 11, {BAR(80, 713, 719, 316), BAR(80, 538, 709, 718), BAR(80, 512, 706, 296),
             BLACKS_AND_WHITE(64, 48, 80, 99, 721),
             BAR(80, 651, 286, 705), BAR(80, 639, 269, 164), BAR(80, 227, 147, 702)}},
};

static const struct bar_row bt2111_pq_limited[ARRAY_LENGTH(bt2111_hlg)] = {
    LIMITED_UPPER_ROWS(573),
    {9, 11, {BAR(80, 569, 572, 381), BAR(80, 485, 566, 571), BAR(80, 474, 565, 368),
             BLACKS_AND_WHITE(64, 48, 80, 99, 573),
             BAR(80, 537, 362, 564), BAR(80, 531, 351, 257), BAR(80, 318, 236, 563)}},
};

static const struct bar_row bt2111_pq_full[ARRAY_LENGTH(bt2111_hlg)] = {
    {0, 0, HDR_BARS(1023, 0, 409)},
    {1, 6, HDR_BARS(594, 0, 409)},
    {7, 7, {GREY(240, 594), GREY(206, 0), GREY(103, 0), GREY(103, 102), GREY(103, 205),
            GREY(103, 307), GREY(102, 409), GREY(102, 512), GREY(103, 614), GREY(103, 716),
            GREY(103, 818), GREY(103, 921), GREY(103, 1023), GREY(103, 1023), GREY(240, 594)}},
    {8, 8, {GREY(240, 0), GREY(618, 0), CODE_RAMP(1022, 1), GREY(40, 1023)}},
    {9, 11, {BAR(80, 589, 593, 370), BAR(80, 491, 586, 592), BAR(80, 479, 585, 355),
             BLACKS_AND_WHITE(0, 0, 19, 41, 594),
             BAR(80, 552, 348, 584), BAR(80, 545, 335, 225), BAR(80, 296, 201, 582)}},
};
/* clang-format on */

/* Fills the layout's whole area with the bar. */
typedef void bar_drawer(const struct pattern_layout *layout, const struct bar *bar);

static void draw_bars(const struct pattern_layout *layout, const struct bar_row *rows, size_t count,
                      bar_drawer *draw_bar)
{
    for (const struct bar_row *row = rows; row < rows + count; row++) {
        int32_t total = 0;
        for (size_t i = 0; i < BAR_LIMIT; i++)
            total += row->bars[i].width;
        const struct bar *bar = row->bars;
        for (int32_t left = 0; left < total; left += bar->width, bar++) {
            struct box cells = {left, row->top, left + bar->width - 1, row->bottom};
            struct pattern_layout part =
                layout_part(layout, layout_cells(layout, cells, total, 12));
            draw_bar(&part, bar);
        }
    }
}

static void draw_bar_in_percent(const struct pattern_layout *layout, const struct bar *bar)
{
    if (bar->is_ramp)
        draw_steps(layout, bar->tone, layout_level_count(layout));
    else
        layout_fill(layout, layout->area, bar->tone);
}

void draw_smpte(const struct pattern_layout *layout)
{
    draw_bars(layout, smpte, ARRAY_LENGTH(smpte), draw_bar_in_percent);
}

void draw_smpte_sd(const struct pattern_layout *layout)
{
    draw_bars(layout, smpte_sd, ARRAY_LENGTH(smpte_sd), draw_bar_in_percent);
}

void draw_ebu(const struct pattern_layout *layout)
{
    draw_bars(layout, ebu, ARRAY_LENGTH(ebu), draw_bar_in_percent);
}

static uint16_t widen_code(const struct pattern_layout *layout, int32_t ten_bit_code)
{
    return (uint16_t)(layout->request.limited ? ten_bit_code << 6
                                              : share_of(CHANNEL_MAX, ten_bit_code, 1023));
}

/* The bar's tone holds ten-bit codes. A ramp is grey, and climbs a code for each unit of width. */
static void draw_bar_in_codes(const struct pattern_layout *layout, const struct bar *bar)
{
    if (!bar->is_ramp) {
        struct color codes = {widen_code(layout, bar->tone.red),
                              widen_code(layout, bar->tone.green),
                              widen_code(layout, bar->tone.blue), CHANNEL_MAX};
        layout_fill_pixel(layout, layout->area, layout_code_pixel(layout, codes));
    } else if (!box_is_empty(layout->visible)) {
        for (int32_t x = layout->visible.x0; x <= layout->visible.x1; x++) {
            int64_t step = (int64_t)(x - layout->area.x0) * bar->width / layout_width(layout);
            uint16_t code = widen_code(layout, bar->tone.red + (int32_t)step);
            layout->row[x] =
                layout_code_pixel(layout, (struct color){code, code, code, CHANNEL_MAX});
        }
        layout_put_rows(layout, INT32_MAX, 0);
    }
}

void draw_bt2111(const struct pattern_layout *layout)
{
    struct pattern_layout ranged = *layout;
    ranged.request.limited |= layout->request.hlg;
    const struct bar_row *rows = layout->request.hlg       ? bt2111_hlg
                                 : layout->request.limited ? bt2111_pq_limited
                                                           : bt2111_pq_full;
    draw_bars(&ranged, rows, ARRAY_LENGTH(bt2111_hlg), draw_bar_in_codes);
}

static void fill_hd_box(const struct pattern_layout *layout, struct box box, uint32_t pixel)
{
    layout_fill_pixel(layout, layout_cells(layout, box, 1920, 1080), pixel);
}

void draw_pluge(const struct pattern_layout *layout)
{
    /* BT.814's "2%" is four of the 219 steps in limited range: 80 and 48 at ten bits. */
    double offset = layout->request.limited ? 4.0 / 219 : 0.02;
    uint32_t lighter = layout_grey_pixel(layout, offset);
    uint32_t darker = layout_grey_pixel(layout, -offset);
    layout_fill(layout, layout->area, TONE_GREY(0));
    fill_hd_box(layout, (struct box){888, 468, 1031, 611}, layout_pixel(layout, TONE_GREY(100)));
    fill_hd_box(layout, (struct box){1320, 324, 1607, 467}, lighter);
    fill_hd_box(layout, (struct box){1320, 612, 1607, 755}, darker);
    for (int32_t stripe = 0; stripe < 20; stripe++) {
        int32_t top = 345 + 20 * stripe;
        fill_hd_box(layout, (struct box){312, top, 599, top + 9}, stripe < 10 ? lighter : darker);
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

/* No pixel is written twice, so the patch does not blink as a script steps through colours. */
void draw_window(const struct pattern_layout *layout)
{
    const struct pattern_request *request = &layout->request;
    struct box area = layout->area;
    double scale = sqrt((request->percent > 0 ? request->percent : 10) / 100);
    int32_t width = max32(1, (int32_t)lround(layout_width(layout) * scale));
    int32_t height = max32(1, (int32_t)lround(layout_height(layout) * scale));
    int32_t left = area.x0 + (layout_width(layout) - width) / 2;
    int32_t top = area.y0 + (layout_height(layout) - height) / 2;
    struct box patch = {left, top, left + width - 1, top + height - 1};

    uint32_t surround = layout_code_pixel(layout, request->surround);
    layout_fill_pixel(layout, (struct box){area.x0, area.y0, area.x1, patch.y0 - 1}, surround);
    layout_fill_pixel(layout, (struct box){area.x0, patch.y0, patch.x0 - 1, patch.y1}, surround);
    layout_fill_pixel(layout, (struct box){patch.x1 + 1, patch.y0, area.x1, patch.y1}, surround);
    layout_fill_pixel(layout, (struct box){area.x0, patch.y1 + 1, area.x1, area.y1}, surround);
    layout_fill_pixel(layout, patch, layout_code_pixel(layout, request->color));
}

/* DisplayPort's patterns do not scale. `pixel_at` counts bands and columns from the top left. */
static void draw_dp_bands(const struct pattern_layout *layout,
                          uint32_t (*pixel_at)(const struct pattern_layout *layout, int32_t band,
                                               int32_t column))
{
    struct box area = layout->area;
    struct box seen = layout->visible;
    for (int32_t band = (seen.y0 - area.y0) / DP_TILE; band * DP_TILE <= seen.y1 - area.y0;
         band++) {
        int32_t top = area.y0 + band * DP_TILE;
        struct pattern_layout part =
            layout_part(layout, (struct box){area.x0, top, area.x1, top + DP_TILE - 1});
        for (int32_t x = seen.x0; x <= seen.x1; x++)
            layout->row[x] = pixel_at(layout, band, x - area.x0);
        layout_put_rows(&part, INT32_MAX, 0);
    }
}

/* A colour whose channels are each on or off, as bits. */
enum {
    BLACK,
    BLUE,
    GREEN,
    CYAN,
    RED,
    MAGENTA,
    YELLOW,
    WHITE
};

/* `level` is from 0 to 255. */
static uint32_t dp_pixel(const struct pattern_layout *layout, int channels, int32_t level)
{
    uint16_t on = layout_level(layout, level, 255);
    uint16_t off = layout_level(layout, 0, 255);
    struct color color = {channels & RED ? on : off, channels & GREEN ? on : off,
                          channels & BLUE ? on : off, CHANNEL_MAX};
    return pixel_pack(layout->surface->format, color);
}

static uint32_t dp_ramp_pixel(const struct pattern_layout *layout, int32_t band, int32_t column)
{
    static const int bands[] = {RED, GREEN, BLUE, WHITE};
    return dp_pixel(layout, bands[band % 4], column % 256);
}

static uint32_t dp_squares_pixel(const struct pattern_layout *layout, int32_t band, int32_t column)
{
    static const int squares[2][8] = {{WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE, BLACK},
                                      {BLUE, RED, MAGENTA, GREEN, CYAN, YELLOW, WHITE, BLACK}};
    return dp_pixel(layout, squares[band % 2][column / DP_TILE % 8], 255);
}

void draw_dp_ramp(const struct pattern_layout *layout)
{
    draw_dp_bands(layout, dp_ramp_pixel);
}

void draw_dp_squares(const struct pattern_layout *layout)
{
    draw_dp_bands(layout, dp_squares_pixel);
}
