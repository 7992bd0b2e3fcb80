/* Lights the cells of lines on the grid. */
#include "state.h"

#include <stdio.h>
#include <stdlib.h>

#include "../memory.h"
#include "raster/algorithms.h"

enum cell_flag {
    BY_ALGORITHM = 1,
    BY_RULE = 2,
};

struct tracing {
    const struct grid *grid;
    const struct line *lines;
    size_t count;
    uint8_t *flags; /* for each of the grid's cells, row by row */
};

static bool trace_line(const struct tracing *tracing, struct line line, enum cell_flag flag)
{
    struct box shown = tracing->grid->cells;
    char query[64];
    snprintf(query, sizeof query, "trace %d %d %d %d", line.x0, line.y0, line.x1, line.y1);
    const char *pixels = remote_ask(tracing->grid->remote, query);
    for (const char *comma; pixels && (comma = strchr(pixels, ','));) {
        char *end;
        int32_t x = (int32_t)strtol(pixels, NULL, 10);
        int32_t y = (int32_t)strtol(comma + 1, &end, 10);
        if (box_contains(shown, x, y))
            tracing->flags[(y - shown.y0) * box_width(shown) + x - shown.x0] |= (uint8_t)flag;
        pixels = end;
    }
    return pixels;
}

static bool trace_lines(const struct tracing *tracing, enum algorithm algorithm,
                        enum cell_flag flag)
{
    connection_printf(tracing->grid->remote->connection, "algorithm %s\n",
                      algorithm_names[algorithm]);
    for (size_t i = 0; i < tracing->count; i++) {
        if (!trace_line(tracing, tracing->lines[i], flag))
            return false;
    }
    return true;
}

bool cells_draw(const struct grid *grid, enum algorithm algorithm, const struct line *lines,
                size_t count, bool marks)
{
    static const char *const colors[] = {
        [BY_ALGORITHM] = "red", [BY_RULE] = "blue", [BY_ALGORITHM | BY_RULE] = "silver"};
    struct box shown = grid->cells;
    int32_t area = box_width(shown) * box_height(shown);
    struct tracing tracing = {grid, lines, count, calloc((size_t)max32(area, 1), 1)};
    if (!tracing.flags)
        exit_out_of_memory();
    bool traced = trace_lines(&tracing, algorithm, BY_ALGORITHM) &&
                  (!marks || trace_lines(&tracing, ALGORITHM_BRESENHAM, BY_RULE));
    for (int32_t i = 0; traced && i < area; i++) {
        if (tracing.flags[i])
            grid_fill_cell(grid, shown.x0 + i % box_width(shown), shown.y0 + i / box_width(shown),
                           marks ? colors[tracing.flags[i]] : "silver");
    }
    free(tracing.flags);
    return traced;
}
