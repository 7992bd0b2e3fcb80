/* kmsdraw lab: lines drawn by hand on a magnified grid, in the pixels of a chosen algorithm. */
#pragma once

#include "client/screen.h"
#include "raster/line.h"
#include "raster/pen.h"

enum {
    /* One more line replaces the oldest. */
    LAB_LINE_LIMIT = 64,
};

/* In the legend's order. An action below ACTION_ZOOM_IN chooses that algorithm. */
enum lab_action {
    ACTION_ZOOM_IN = ALGORITHM_COUNT,
    ACTION_ZOOM_OUT,
    ACTION_MARK,
    ACTION_CLEAR,
    ACTION_BENCH,
    ACTION_QUIT,
    ACTION_NONE,
};

/* Lines are between cells, so they keep their pixels when the zoom changes. */
struct lab {
    struct screen screen;
    enum algorithm algorithm;
    int32_t cell_size;
    bool marking; /* the cells that differ from the rule */
    struct line lines[LAB_LINE_LIMIT];
    size_t line_count;
    bool dragging;
    struct line drag;
    bool showing_chart, quitting, failed;
};

/* Opens a second connection, to `socket_path` or the default, for events. Returns the status. */
int lab_main(struct connection *connection, const char *socket_path);

/* Takes one line of the pointer, key or display subscriptions. Returns whether to draw again. */
bool lab_handle_event(struct lab *lab, const char *event);

/* Draws the whole lab as one frame, and returns once it is on screen. */
bool lab_show(struct lab *lab);

/* The legend fills the rows from here down. */
int32_t legend_top(const struct screen *screen);
void legend_draw(const struct lab *lab);
enum lab_action legend_action_at(const struct screen *screen, int32_t x, int32_t y);
enum lab_action legend_action_of_key(const char *key);
