#include "legend.h"

#include <stdio.h>

#include "raster/algorithms.h"

enum {
    COLUMNS = 6,
    ROWS = 3,
    ALGORITHMS_IN_A_ROW = 5,
};

static const struct {
    const char *caption;
    const char *keys[2];
} commands[] = {
    {"+ zoom in", {"KEY_EQUAL", "KEY_KPPLUS"}},
    {"- zoom out", {"KEY_MINUS", "KEY_KPMINUS"}},
    {"D differences", {"KEY_D", ""}},
    {"C clear", {"KEY_C", ""}},
    {"B benchmark", {"KEY_B", ""}},
    {"Q quit", {"KEY_Q", "KEY_ESC"}},
};

/* The digits run as they do on the keyboard: 1 to 9, and then 0. */
static int digit_of(enum lab_action action)
{
    return ((int)action + 1) % 10;
}

enum lab_action legend_action_of_key(const char *key)
{
    for (enum lab_action action = 0; action < ACTION_ZOOM_IN; action++) {
        char name[16];
        snprintf(name, sizeof name, "KEY_%d", digit_of(action));
        if (strcmp(key, name) == 0)
            return action;
    }
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++) {
        if (strcmp(key, commands[i].keys[0]) == 0 || strcmp(key, commands[i].keys[1]) == 0)
            return (enum lab_action)(ACTION_ZOOM_IN + i);
    }
    return ACTION_NONE;
}

static int32_t text_size(const struct screen *screen)
{
    return max32(1, min32(screen->width / (COLUMNS * 8), screen->height / 24));
}

static int32_t row_height(const struct screen *screen)
{
    return text_size(screen) * 3 / 2;
}

int32_t legend_top(const struct screen *screen)
{
    return screen->height - ROWS * row_height(screen);
}

static struct box button_of(const struct screen *screen, enum lab_action action)
{
    int32_t index = (int32_t)action;
    int32_t row = min32(index / ALGORITHMS_IN_A_ROW, ROWS - 1);
    int32_t column = index - row * ALGORITHMS_IN_A_ROW;
    int32_t top = legend_top(screen) + row * row_height(screen);
    return (struct box){screen->width * column / COLUMNS, top,
                        screen->width * (column + 1) / COLUMNS - 1, top + row_height(screen) - 1};
}

enum lab_action legend_action_at(const struct screen *screen, int32_t x, int32_t y)
{
    enum lab_action action = 0;
    while (action < ACTION_NONE && !box_contains(button_of(screen, action), x, y))
        action++;
    return action;
}

static void draw_button(const struct lab *lab, enum lab_action action)
{
    const struct screen *screen = &lab->screen;
    struct box box = button_of(screen, action);
    int32_t margin = text_size(screen) / 4;
    char caption[32];
    if (action < ACTION_ZOOM_IN)
        snprintf(caption, sizeof caption, "%d %s", digit_of(action), algorithm_names[action]);
    else
        snprintf(caption, sizeof caption, "%s", commands[action - ACTION_ZOOM_IN].caption);
    if (action == (enum lab_action)lab->algorithm || (action == ACTION_MARK && lab->marking))
        connection_printf(screen->connection, "fill rect %d %d %d %d #305888\n", box.x0, box.y0,
                          box.x1, box.y1);
    screen_text(screen, box.x0 + margin, box.y0 + margin, "white", caption);
}

void legend_draw(const struct lab *lab)
{
    const struct screen *screen = &lab->screen;
    connection_printf(screen->connection, "fill rect 0 %d 100%% 100%% #202028\ntextsize %d\n",
                      legend_top(screen), text_size(screen));
    for (enum lab_action action = 0; action < ACTION_NONE; action++)
        draw_button(lab, action);
}
