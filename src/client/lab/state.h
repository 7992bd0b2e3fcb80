/* What the lab holds, what its user can do, and the parts that draw it. */
#pragma once

#include "../remote.h"
#include "grid.h"
#include "raster/line.h"
#include "raster/pen.h"
#include "step_list.h"

enum {
    /* Past this many lines, a new one replaces the oldest. */
    LAB_LINE_LIMIT = 64,
};

/* An action below ACTION_ZOOM_IN chooses that algorithm. */
enum lab_action {
    ACTION_ZOOM_IN = ALGORITHM_COUNT,
    ACTION_ZOOM_OUT,
    ACTION_STEP,
    ACTION_STEP_BACK,
    ACTION_MARK,
    ACTION_CLEAR,
    ACTION_BENCH,
    ACTION_QUIT,
    ACTION_NONE,
};

/* A line's ends are cells, not screen pixels, so the line survives a change of zoom. */
struct lab {
    struct remote remote;
    enum algorithm algorithm;
    int32_t cell_size;
    bool marking; /* the cells that differ from the rule */
    struct line lines[LAB_LINE_LIMIT];
    size_t line_count;
    size_t step; /* the last line's pixel that is explained, from 1; 0 for none */
    bool dragging;
    struct line drag;
    bool showing_chart, quitting, failed;
};

/*
 * Lights the cells that the daemon's `trace` gives for the lines. With `marks`, a cell that the
 * rule lacks is red, and one that only the rule has is blue.
 */
bool cells_draw(const struct grid *grid, enum algorithm algorithm, const struct line *lines,
                size_t count, bool marks);

/* The keys, listed along the foot of the screen. Each is also a button, for a touchscreen. */
int32_t legend_text_size(const struct remote *remote);
/* The legend fills the rows from here down. */
int32_t legend_top(const struct remote *remote);
void legend_draw(const struct lab *lab);
enum lab_action legend_action_at(const struct remote *remote, int32_t x, int32_t y);
enum lab_action legend_action_of_key(const char *key);

/*
 * One step of a line: its pixel, the two candidates for the next, and why one wins. The caller
 * draws the ideal line between these two calls.
 */
void stepping_draw_cells(const struct grid *grid, const struct step_list *list, size_t index);
void stepping_explain(const struct grid *grid, const struct step_list *list, size_t index);

/* In place of the explanation, where there is no line to step through. */
void stepping_ask_for_line(const struct remote *remote);

/* Draws the whole lab as one frame, and returns once it is on screen. */
bool lab_show(struct lab *lab);

/* Takes one line of the pointer, key or display subscriptions. Returns whether to draw again. */
bool lab_handle_event(struct lab *lab, const char *event);
