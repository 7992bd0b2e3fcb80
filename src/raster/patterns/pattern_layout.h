/* What the patterns are drawn on and with, for their own files. Everyone else uses pattern.h. */
#pragma once

#include "raster/pattern.h"
#include "raster/prepared.h"

struct pattern_layout {
    const struct surface *surface;
    struct pattern_request request;
    struct box area;    /* what the pattern is laid out over */
    struct box visible; /* the part of it to draw now */
    uint32_t *row;      /* room for layout_row_length() pixel values */
    void *room;         /* for a prepared shape */
    struct workspace *workspace;
};

/* Percent of the way from black to white in each channel; below 0 is below black. */
struct tone {
    int16_t red, green, blue;
};

#define TONE_GREY(percent) ((struct tone){percent, percent, percent})

/* Enough for each x of the surface, or for each phase of a zone plate that fits on the surface. */
static inline int32_t layout_row_length(const struct surface *surface)
{
    return max32(surface->width, surface->height) + 1;
}

static inline int32_t layout_width(const struct pattern_layout *layout)
{
    return layout->area.x1 - layout->area.x0 + 1;
}

static inline int32_t layout_height(const struct pattern_layout *layout)
{
    return layout->area.y1 - layout->area.y0 + 1;
}

static inline int32_t layout_shorter_side(const struct pattern_layout *layout)
{
    return min32(layout_width(layout), layout_height(layout));
}

static inline int32_t layout_amount(const struct pattern_layout *layout, int32_t by_default)
{
    return layout->request.amount != 0 ? layout->request.amount : by_default;
}

/* The pixels under a box of cells, were the area cut into `columns` by `rows`. May be empty. */
struct box layout_cells(const struct pattern_layout *layout, struct box cells, int32_t columns,
                        int32_t rows);
/* The same layout over a part of its area. */
struct pattern_layout layout_part(const struct pattern_layout *layout, struct box area);

/* How many levels lie from black to white, in the layout's range and depth. */
int32_t layout_level_count(const struct pattern_layout *layout);
/* The channel value at part / whole of the way from black to white. */
uint16_t layout_level(const struct pattern_layout *layout, int32_t part, int32_t whole);
struct color layout_color(const struct pattern_layout *layout, struct tone tone);
uint32_t layout_pixel(const struct pattern_layout *layout, struct tone tone);
/* The grey that is nearest to this share of the way from black to white. */
uint32_t layout_grey_pixel(const struct pattern_layout *layout, double share);
/* The channels are 16-bit codes in the layout's range: limited white is 235 * 256. */
uint32_t layout_code_pixel(const struct pattern_layout *layout, struct color codes);

/* All of these draw only on the visible part. */
void layout_fill_pixel(const struct pattern_layout *layout, struct box box, uint32_t pixel);
void layout_fill(const struct pattern_layout *layout, struct box box, struct tone tone);
void layout_frame(const struct pattern_layout *layout, struct box box, struct tone tone);
/* Copies `row` to each row. The bits of `flip` are inverted in every other `down` rows. */
void layout_put_rows(const struct pattern_layout *layout, int32_t down, uint32_t flip);
/* Draws the shape with the default pen, at once and not in steps, so it must be a simple one. */
void layout_shape(const struct pattern_layout *layout, const struct shape *shape, struct tone tone);
