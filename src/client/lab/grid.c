#include "grid.h"

enum {
    /* Smaller cells would be all rulings. */
    SMALLEST_RULED = 4,
};

static int32_t edge_x(const struct grid *grid, int32_t column)
{
    return grid->left + (column - grid->cells.x0) * grid->size;
}

static int32_t edge_y(const struct grid *grid, int32_t row)
{
    return grid->top + (row - grid->cells.y0) * grid->size;
}

int32_t grid_x(const struct grid *grid, int32_t column)
{
    return edge_x(grid, column) + grid->size / 2;
}

int32_t grid_y(const struct grid *grid, int32_t row)
{
    return edge_y(grid, row) + grid->size / 2;
}

void grid_draw_rulings(const struct grid *grid)
{
    struct connection *connection = grid->remote->connection;
    struct box all = {grid->left, grid->top, edge_x(grid, grid->cells.x1 + 1),
                      edge_y(grid, grid->cells.y1 + 1)};
    connection_printf(connection, "reset\ncolor #383838\n");
    for (int32_t x = all.x0; x <= all.x1 && grid->size >= SMALLEST_RULED; x += grid->size)
        connection_printf(connection, "line %d %d %d %d\n", x, all.y0, x, all.y1);
    for (int32_t y = all.y0; y <= all.y1 && grid->size >= SMALLEST_RULED; y += grid->size)
        connection_printf(connection, "line %d %d %d %d\n", all.x0, y, all.x1, y);
}

/* `inset` is from the cell's rulings. */
static void draw_square(const struct grid *grid, const char *command, int32_t column, int32_t row,
                        int32_t inset, const char *color)
{
    int32_t ruling = grid->size >= SMALLEST_RULED;
    connection_printf(grid->remote->connection, "%s %d %d %d %d %s\n", command,
                      edge_x(grid, column) + ruling + inset, edge_y(grid, row) + ruling + inset,
                      edge_x(grid, column + 1) - 1 - inset, edge_y(grid, row + 1) - 1 - inset,
                      color);
}

void grid_fill_cell(const struct grid *grid, int32_t column, int32_t row, const char *color)
{
    draw_square(grid, "fill rect", column, row, 0, color);
}

void grid_outline_cell(const struct grid *grid, int32_t column, int32_t row, const char *color)
{
    int32_t half_width = grid->size / 32;
    connection_printf(grid->remote->connection, "reset\nwidth %d\n", 2 * half_width + 1);
    draw_square(grid, "rect", column, row, half_width, color);
}

static void take_round_pen(const struct grid *grid, int32_t width)
{
    connection_printf(grid->remote->connection, "antialias on\ncap round\nwidth %d\n", width);
}

void grid_mark_midpoint(const struct grid *grid, struct line between)
{
    take_round_pen(grid, max32(3, min32(grid->size / 3, 6 + grid->size / 10)));
    connection_printf(grid->remote->connection, "point %d %d dodgerblue\n",
                      (grid_x(grid, between.x0) + grid_x(grid, between.x1)) / 2,
                      (grid_y(grid, between.y0) + grid_y(grid, between.y1)) / 2);
}

void grid_draw_ideal_line(const struct grid *grid, struct line line)
{
    take_round_pen(grid, grid->size >= 16 ? 3 : 1);
    connection_printf(grid->remote->connection, "line %d %d %d %d darkorange\n",
                      grid_x(grid, line.x0), grid_y(grid, line.y0), grid_x(grid, line.x1),
                      grid_y(grid, line.y1));
}
