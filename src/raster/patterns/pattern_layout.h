/* What the patterns are drawn on and with, for their own files. Everyone else uses pattern.h. */
#pragma once

#include "raster/pattern.h"
#include "raster/prepared.h"

struct pattern_layout {
    const struct surface *surface;
    struct pattern_request request;
    struct box area;    /* what the pattern is laid out over */
    struct box visible; /* the part of it to draw now */
    uint32_t *row;      /* room for a pixel value at each x of the surface */
    void *room;         /* for a prepared shape */
    struct workspace *workspace;
};

/* Percent of the way from black to white in each channel; below 0 is below black. */
struct tone {
    int16_t red, green, blue;
};

#define TONE_GREY(percent) ((struct tone){percent, percent, percent})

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

/* All of these draw only on the visible part. */
void layout_fill(const struct pattern_layout *layout, struct box box, struct tone tone);
void layout_frame(const struct pattern_layout *layout, struct box box, struct tone tone);
/* Copies `row` to each row. The bits of `flip` are inverted in every other `down` rows. */
void layout_put_rows(const struct pattern_layout *layout, int32_t down, uint32_t flip);
/* A shape that is quick to draw, with a plain pen. */
void layout_shape(const struct pattern_layout *layout, const struct shape *shape, struct tone tone);
