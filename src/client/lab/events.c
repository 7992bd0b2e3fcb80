/* What keys and the pointer do in the lab. */
#include "state.h"

#include <stdio.h>
#include <stdlib.h>

#include "../bench/bench.h"

enum {
    SMALLEST_CELL = 4,
    LARGEST_CELL = 128,
};

static void act(struct lab *lab, enum lab_action action)
{
    switch (action) {
    case ACTION_ZOOM_IN:
        lab->cell_size = min32(lab->cell_size * 2, LARGEST_CELL);
        break;
    case ACTION_ZOOM_OUT:
        lab->cell_size = max32(lab->cell_size / 2, SMALLEST_CELL);
        break;
    case ACTION_STEP:
        lab->step++;
        break;
    case ACTION_STEP_BACK:
        lab->step -= lab->step > 0;
        break;
    case ACTION_MARK:
        lab->marking = !lab->marking;
        break;
    case ACTION_CLEAR:
        lab->line_count = 0;
        lab->step = 0;
        break;
    case ACTION_BENCH:
        lab->dragging = false;
        lab->showing_chart = true;
        lab->failed = !bench_run(&lab->remote);
        remote_text(&lab->remote, lab->remote.width / 5, lab->remote.height * 15 / 16, "silver",
                    "Press a key or click to go back");
        lab->failed = lab->failed || !remote_ask(&lab->remote, "sync");
        break;
    case ACTION_QUIT:
        lab->quitting = true;
        break;
    case ACTION_NONE:
        break;
    default:
        lab->algorithm = (enum algorithm)action;
    }
}

static void keep_line(struct lab *lab)
{
    if (lab->line_count == LAB_LINE_LIMIT)
        memmove(lab->lines, lab->lines + 1, --lab->line_count * sizeof *lab->lines);
    lab->lines[lab->line_count++] = lab->drag;
    lab->step = 0;
    lab->dragging = false;
}

static void press(struct lab *lab, int32_t x, int32_t y)
{
    int32_t column = x / lab->cell_size;
    int32_t row = y / lab->cell_size;
    if (lab->showing_chart) {
        lab->showing_chart = false;
    } else if (y >= legend_top(&lab->remote)) {
        act(lab, legend_action_at(&lab->remote, x, y));
    } else {
        lab->dragging = true;
        lab->step = 0;
        lab->drag = (struct line){column, row, column, row};
    }
}

/* Moves the line's end, keeping it above the legend. Returns whether its cell changed. */
static bool drag_to(struct lab *lab, int32_t x, int32_t y)
{
    struct line before = lab->drag;
    lab->drag.x1 = x / lab->cell_size;
    lab->drag.y1 = min32(y, legend_top(&lab->remote) - 1) / lab->cell_size;
    return lab->drag.x1 != before.x1 || lab->drag.y1 != before.y1;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool handle_pointer(struct lab *lab, const char *words)
{
    char *rest;
    int32_t x = (int32_t)strtol(words, &rest, 10);
    int32_t y = (int32_t)strtol(rest, &rest, 10);
    if (!lab->dragging) {
        if (!after(rest, " down"))
            return false;
        press(lab, x, y);
        return true;
    }
    bool moved = drag_to(lab, x, y);
    if (after(rest, " up"))
        keep_line(lab);
    return moved || !lab->dragging;
}

static bool handle_key(struct lab *lab, const char *words)
{
    char key[32];
    char direction[8];
    if (sscanf(words, "%31s %7s", key, direction) != 2 || strcmp(direction, "down") != 0)
        return false;
    if (lab->showing_chart)
        lab->showing_chart = false;
    else
        act(lab, legend_action_of_key(key));
    return true;
}

bool lab_handle_event(struct lab *lab, const char *event)
{
    const char *pointer = after(event, "event pointer ");
    const char *key = after(event, "event key ");
    if (pointer)
        return handle_pointer(lab, pointer);
    if (key)
        return handle_key(lab, key);
    /* The display came or went, and a release may have been missed meanwhile. */
    lab->dragging = false;
    return true;
}
