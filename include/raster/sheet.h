/* What the patterns are drawn on and with, for their own files. Everyone else uses pattern.h. */
#pragma once

#include "raster/pattern.h"

struct sheet {
    struct canvas *canvas;
    const struct pen *pen;
    struct pattern_request request;
    const char *label;
    struct box area;    /* what the pattern is laid out over */
    struct box visible; /* the part of it on the surface */
    uint32_t *row;      /* room for a pixel value at each x of the surface */
    bool *failed;       /* set when memory runs out */
};

/* Percent of the way from black to white in each channel; below 0 is below black. */
struct tone {
    int16_t red, green, blue;
};

#define TONE_GREY(percent) ((struct tone){percent, percent, percent})

static inline int32_t sheet_width(const struct sheet *sheet)
{
    return sheet->area.x1 - sheet->area.x0 + 1;
}

static inline int32_t sheet_height(const struct sheet *sheet)
{
    return sheet->area.y1 - sheet->area.y0 + 1;
}

static inline int32_t sheet_shorter_side(const struct sheet *sheet)
{
    return min32(sheet_width(sheet), sheet_height(sheet));
}

static inline int32_t sheet_amount(const struct sheet *sheet, int32_t by_default)
{
    return sheet->request.amount != 0 ? sheet->request.amount : by_default;
}

/* length * part / whole, to the nearest. */
int32_t share_of(int32_t length, int32_t part, int32_t whole);
/* The pixels under a box of cells, were the area cut into `columns` by `rows`. May be empty. */
struct box sheet_cells(const struct sheet *sheet, struct box cells, int32_t columns, int32_t rows);
/* The same sheet over a part of its area. */
struct sheet sheet_part(const struct sheet *sheet, struct box area);

/* How many levels lie from black to white, in the sheet's range and depth. */
int32_t sheet_level_count(const struct sheet *sheet);
/* The channel value at part / whole of the way from black to white. */
uint16_t sheet_level(const struct sheet *sheet, int32_t part, int32_t whole);
struct color sheet_color(const struct sheet *sheet, struct tone tone);
uint32_t sheet_pixel(const struct sheet *sheet, struct tone tone);

/* All of these draw only on the visible part. */
void sheet_fill(const struct sheet *sheet, struct box box, struct tone tone);
void sheet_frame(const struct sheet *sheet, struct box box, struct tone tone);
/* Copies the visible part of `row` to row y, with the bits of `flip` inverted. */
void sheet_put_row(const struct sheet *sheet, int32_t y, uint32_t flip);
/* With a plain pen. Text is smoothed, in the sheet's font at `text_size`. */
void sheet_shape(const struct sheet *sheet, const struct shape *shape, struct tone tone,
                 int32_t text_size);

/* Fills the area with up to `steps` equal steps from black to `end`. */
void draw_steps(const struct sheet *sheet, struct tone end, int32_t steps);
/* A crosshatch through the centre, a circle and a border. */
void draw_crosshatch(const struct sheet *sheet, int32_t step, struct tone tone);

void draw_smpte(const struct sheet *sheet);
void draw_smpte_sd(const struct sheet *sheet);
void draw_ebu(const struct sheet *sheet);
void draw_pluge(const struct sheet *sheet);
void draw_ramp(const struct sheet *sheet);
void draw_window(const struct sheet *sheet);
void draw_grid(const struct sheet *sheet);
void draw_overscan(const struct sheet *sheet);
void draw_checker(const struct sheet *sheet);
void draw_stripes(const struct sheet *sheet);
void draw_star(const struct sheet *sheet);
void draw_card(const struct sheet *sheet);
