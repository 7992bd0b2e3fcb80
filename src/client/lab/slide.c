/* One line with all its steps, fitted to the screen. */
#include "lab.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "raster/algorithms.h"
#include "state.h"
#include "step_list.h"

enum {
    SMALLEST_TEXT = 9,
    /* In smaller cells, the dots of the midpoints would hide the pixels. */
    SMALLEST_DETAILED = 12,
    /* The room round the grid, in heights of text: for a title, numbers and a key. */
    ROOM_ABOVE = 4,
    ROOM_BELOW = 5,
    ROOM_BESIDE = 3,
};

static int32_t text_size_of(const struct remote *remote)
{
    return max32(1, min32(remote->width / 44, remote->height / 24));
}

/* The line's cells and one more all round, as large as fits. */
static bool lay_out(struct grid *grid, const struct remote *remote, struct line line)
{
    int32_t text_size = text_size_of(remote);
    int32_t width = remote->width - 2 * ROOM_BESIDE * text_size;
    int32_t height = remote->height - (ROOM_ABOVE + ROOM_BELOW) * text_size;
    struct box bounds = line_bounds(line);
    struct box cells = box_grown(bounds, 1);
    int32_t columns = cells.x1 - cells.x0 + 1;
    int32_t rows = cells.y1 - cells.y0 + 1;
    int32_t size = min32(width / columns, height / rows);
    *grid = (struct grid){remote, cells, (remote->width - size * columns) / 2,
                          ROOM_ABOVE * text_size + (height - size * rows) / 2, size};
    if (size < 1)
        log_line("the line is %d by %d pixels, and this screen's grid holds %d by %d; give a "
                 "shorter line, or use a larger screen",
                 box_width(bounds), box_height(bounds), max32(width - 2, 0), max32(height - 2, 0));
    return size > 0;
}

static void take_text_pen(const struct remote *remote, int32_t size, const char *alignment)
{
    connection_printf(remote->connection, "reset\nantialias on\ntextsize %d\nalign %s\n", size,
                      alignment);
}

/* The starting font's characters are a little over half as wide as they are high. */
static int32_t width_of(int32_t characters, int32_t text_size)
{
    return characters * text_size * 5 / 9;
}

static int32_t digits_in(int32_t number)
{
    return snprintf(NULL, 0, "%d", number);
}

/* 1, 2, 5, 10 and so on: the first that leaves so much room between numbers. */
static int32_t interval_for(const struct grid *grid, int32_t room)
{
    int32_t interval = 1;
    for (int i = 0; interval * grid->size < room; i++)
        interval = i % 3 == 1 ? interval * 5 / 2 : interval * 2;
    return interval;
}

static void draw_number(const struct remote *remote, int32_t x, int32_t y, int32_t number)
{
    char text[16];
    snprintf(text, sizeof text, "%d", number);
    remote_text(remote, x, y, "gray", text);
}

static void number_the_axes(const struct grid *grid)
{
    const struct remote *remote = grid->remote;
    struct box cells = grid->cells;
    int32_t size = max32(1, text_size_of(remote) * 3 / 4);
    int32_t digits = max32(digits_in(cells.x0), digits_in(cells.x1));
    int32_t interval = interval_for(grid, width_of(digits + 1, size));
    take_text_pen(remote, size, "center bottom");
    for (int32_t x = cells.x0; x <= cells.x1; x++) {
        if (x % interval == 0)
            draw_number(remote, grid_x(grid, x), grid->top - size / 4, x);
    }
    interval = interval_for(grid, size);
    take_text_pen(remote, size, "right middle");
    for (int32_t y = cells.y0; y <= cells.y1; y++) {
        if (y % interval == 0)
            draw_number(remote, grid->left - size / 3, grid_y(grid, y), y);
    }
}

/* The index of the one value that the slide shows for each step. */
static size_t shown_index(const struct step_list *list)
{
    return (size_t)max32(step_list_decision_index(list), 0);
}

/* Writes a step's shown value as text, and returns its length. */
static int32_t write_value(char text[32], const struct step_list *list, size_t row)
{
    const char *value = list->rows[row].values[shown_index(list)];
    if (algorithm_uses_floats(list->algorithm))
        return snprintf(text, 32, "%.2f", strtod(value, NULL));
    return snprintf(text, 32, "%s", value);
}

/* Writes each value under its pixel's column, or beside its row. False if too small to read. */
static bool draw_values(const struct grid *grid, const struct step_list *list)
{
    const bool in_a_column = step_list_goes_by_rows(list);
    const struct remote *remote = grid->remote;
    int32_t right = grid->left + box_width(grid->cells) * grid->size;
    int32_t bottom = grid->top + box_height(grid->cells) * grid->size;
    int32_t room = in_a_column ? remote->width - right : grid->size;
    int32_t size = min32(text_size_of(remote), grid->size);
    char text[32];
    for (size_t i = 0; i < list->count; i++) {
        while (size > 0 && width_of(write_value(text, list, i) + 1, size) > room)
            size--;
    }
    if (size < SMALLEST_TEXT)
        return false;
    take_text_pen(remote, size, in_a_column ? "left middle" : "center top");
    for (size_t i = 0; i < list->count; i++) {
        write_value(text, list, i);
        remote_text(remote, in_a_column ? right + size / 3 : grid_x(grid, list->rows[i].x),
                    in_a_column ? grid_y(grid, list->rows[i].y) : bottom + size / 3, "yellow",
                    text);
    }
    return true;
}

/* Returns where the next entry starts. */
static int32_t draw_key_entry(const struct remote *remote, int32_t x, const char *color,
                              const char *text)
{
    int32_t size = max32(1, text_size_of(remote) * 3 / 4);
    int32_t y = remote->height - 2 * size;
    take_text_pen(remote, size, "left middle");
    connection_printf(remote->connection, "fill circle %d %d %d %s\n", x + size / 2, y, size / 3,
                      color);
    remote_text(remote, x + size * 5 / 4, y, "silver", text);
    return x + width_of((int32_t)strlen(text) + 4, size);
}

static void draw_words(const struct grid *grid, const struct step_list *list, struct line line,
                       bool has_midpoints)
{
    const struct remote *remote = grid->remote;
    int32_t size = text_size_of(remote);
    char title[96];
    snprintf(title, sizeof title, "%s, from %d,%d to %d,%d", algorithm_names[list->algorithm],
             line.x0, line.y0, line.x1, line.y1);
    take_text_pen(remote, size, "center top");
    remote_text(remote, remote->width / 2, size * 3 / 4, "white", title);
    number_the_axes(grid);

    int32_t x = draw_key_entry(remote, size, "darkorange", "true line");
    if (has_midpoints)
        x = draw_key_entry(remote, x, "dodgerblue", "midpoint of two candidates");
    if (draw_values(grid, list))
        x = draw_key_entry(remote, x, "yellow",
                           step_list_decision_index(list) >= 0
                               ? "decision value, for the next pixel"
                               : step_list_value_name(list, 0));
    if (algorithm_uses_floats(list->algorithm) || list->algorithm == ALGORITHM_SPARSE)
        draw_key_entry(remote, draw_key_entry(remote, x, "blue", "missing"), "red", "extra");
}

static bool draw(const struct grid *grid, const struct step_list *list, struct line line)
{
    bool has_midpoints = step_list_decision_index(list) >= 0 && grid->size >= SMALLEST_DETAILED;
    struct line candidates;
    connection_printf(grid->remote->connection, "reset\nframe\nclear\n");
    grid_draw_rulings(grid);
    /* Both candidates are outlined, and the chosen pixels are then filled over that. */
    for (size_t i = 0; has_midpoints && step_list_candidates(list, i, &candidates); i++) {
        grid_outline_cell(grid, candidates.x0, candidates.y0, "dimgray");
        grid_outline_cell(grid, candidates.x1, candidates.y1, "dimgray");
    }
    if (!cells_draw(grid, list->algorithm, &line, 1, true))
        return false;
    for (size_t i = 0; has_midpoints && step_list_candidates(list, i, &candidates); i++)
        grid_mark_midpoint(grid, candidates);
    grid_draw_ideal_line(grid, line);
    draw_words(grid, list, line, has_midpoints);
    return remote_ask(grid->remote, "present\nsync");
}

int slide_main(struct connection *connection, struct slide slide)
{
    struct remote remote;
    struct grid grid;
    struct step_list list = {0};
    bool is_drawn = remote_open(&remote, connection) && lay_out(&grid, &remote, slide.line) &&
                    step_list_ask(&list, &remote, slide.algorithm, slide.line) &&
                    draw(&grid, &list, slide.line);
    step_list_release(&list);
    return remote_exit_status(&remote, is_drawn);
}
