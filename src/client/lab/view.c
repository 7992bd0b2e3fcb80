#include "view.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "legend.h"
#include "raster/algorithms.h"

enum cell_flag {
    BY_ALGORITHM = 1,
    BY_RULE = 2,
};

struct grid {
    int32_t columns, rows;
    uint8_t *cells;
};

static bool trace_line(const struct screen *screen, struct line line, struct grid grid,
                       enum cell_flag flag)
{
    char query[64];
    snprintf(query, sizeof query, "trace %d %d %d %d", line.x0, line.y0, line.x1, line.y1);
    const char *pixels = screen_ask(screen, query);
    for (const char *comma; pixels && (comma = strchr(pixels, ','));) {
        char *end;
        long x = strtol(pixels, NULL, 10);
        long y = strtol(comma + 1, &end, 10);
        if (x >= 0 && x < grid.columns && y >= 0 && y < grid.rows)
            grid.cells[y * grid.columns + x] |= (uint8_t)flag;
        pixels = end;
    }
    return pixels;
}

static bool trace_lines(const struct lab *lab, enum algorithm algorithm, struct grid grid,
                        enum cell_flag flag)
{
    connection_printf(lab->screen.connection, "algorithm %s\n", algorithm_names[algorithm]);
    for (size_t i = 0; i < lab->line_count; i++) {
        if (!trace_line(&lab->screen, lab->lines[i], grid, flag))
            return false;
    }
    return true;
}

static void draw_cells(const struct lab *lab, struct grid grid)
{
    static const char *const marks[] = {
        [BY_ALGORITHM] = "red", [BY_RULE] = "blue", [BY_ALGORITHM | BY_RULE] = "silver"};
    int32_t size = lab->cell_size;
    for (int32_t i = 0; i < grid.columns * grid.rows; i++) {
        int32_t x = i % grid.columns * size;
        int32_t y = i / grid.columns * size;
        if (grid.cells[i])
            connection_printf(lab->screen.connection, "fill rect %d %d %d %d %s\n", x + 1, y + 1,
                              x + size - 1, y + size - 1,
                              lab->marking ? marks[grid.cells[i]] : "silver");
    }
}

static void draw_rulings(const struct lab *lab)
{
    const struct screen *screen = &lab->screen;
    connection_printf(screen->connection, "color #383838\n");
    for (int32_t x = 0; x < screen->width; x += lab->cell_size)
        connection_printf(screen->connection, "line %d 0 %d 100%%\n", x, x);
    for (int32_t y = 0; y < screen->height; y += lab->cell_size)
        connection_printf(screen->connection, "line 0 %d 100%% %d\n", y, y);
}

static void draw_ideal_line(const struct lab *lab, struct line line)
{
    int32_t size = lab->cell_size;
    connection_printf(lab->screen.connection, "line %d %d %d %d darkorange\n",
                      line.x0 * size + size / 2, line.y0 * size + size / 2,
                      line.x1 * size + size / 2, line.y1 * size + size / 2);
}

static void draw_frame(const struct lab *lab, struct grid grid)
{
    struct connection *connection = lab->screen.connection;
    connection_printf(connection, "reset\nframe\nclear\n");
    draw_rulings(lab);
    draw_cells(lab, grid);
    connection_printf(connection, "antialias on\ncap round\nwidth %d\n",
                      lab->cell_size >= 16 ? 3 : 1);
    for (size_t i = 0; i < lab->line_count; i++)
        draw_ideal_line(lab, lab->lines[i]);
    if (lab->dragging)
        draw_ideal_line(lab, lab->drag);
    legend_draw(lab);
    connection_printf(connection, "present\n");
}

bool lab_show(struct lab *lab)
{
    if (!screen_measure(&lab->screen))
        return false;
    struct grid grid = {lab->screen.width / lab->cell_size + 1,
                        lab->screen.height / lab->cell_size + 1, NULL};
    grid.cells = calloc((size_t)grid.columns, (size_t)grid.rows);
    if (!grid.cells) {
        log_line("out of memory");
        return false;
    }
    bool traced = trace_lines(lab, lab->algorithm, grid, BY_ALGORITHM) &&
                  (!lab->marking || trace_lines(lab, ALGORITHM_BRESENHAM, grid, BY_RULE));
    if (traced)
        draw_frame(lab, grid);
    free(grid.cells);
    return traced && screen_ask(&lab->screen, "sync");
}
