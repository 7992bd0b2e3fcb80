/* Magnified pixels, which are called cells here. */
#pragma once

#include "../remote.h"
#include "raster/line.h"

struct grid {
    const struct remote *remote;
    struct box cells;  /* those that are shown */
    int32_t left, top; /* of the first cell, on the screen */
    int32_t size;
};

/* The screen's pixel in the middle of a column, or of a row. */
int32_t grid_x(const struct grid *grid, int32_t column);
int32_t grid_y(const struct grid *grid, int32_t row);

void grid_draw_rulings(const struct grid *grid);
void grid_fill_cell(const struct grid *grid, int32_t column, int32_t row, const char *color);
void grid_outline_cell(const struct grid *grid, int32_t column, int32_t row, const char *color);
/* A dot half way between the middles of the line's two cells. */
void grid_mark_midpoint(const struct grid *grid, struct line between);
void grid_draw_ideal_line(const struct grid *grid, struct line line);
