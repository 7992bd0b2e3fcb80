/* The keys, listed along the foot of the screen. */
#include "state.h"

enum {
    COLUMNS = 6,
    ROWS = 3,
};

/* The legend's entries, row by row. Entries past the last row have a key but no button. */
static const struct button {
    int action;
    const char *caption;
    const char *keys[3];
} buttons[] = {
    {ALGORITHM_SIMPLE, "1 simple", {"KEY_1"}},
    {ALGORITHM_IMPROVED, "2 improved", {"KEY_2"}},
    {ALGORITHM_DDA, "3 dda", {"KEY_3"}},
    {ALGORITHM_BRESENHAM, "4 bresenham", {"KEY_4"}},
    {ALGORITHM_MIDPOINT, "5 midpoint", {"KEY_5"}},
    {ALGORITHM_POINTER, "P pointer", {"KEY_P"}},
    {ALGORITHM_FAST, "6 fast", {"KEY_6"}},
    {ALGORITHM_TWOSTEP, "7 twostep", {"KEY_7"}},
    {ALGORITHM_SPARSE, "8 sparse", {"KEY_8"}},
    {ALGORITHM_PACKED, "9 packed", {"KEY_9"}},
    {ALGORITHM_PAIRED, "0 paired", {"KEY_0"}},
    {ACTION_STEP, "S step", {"KEY_S", "KEY_SPACE", "KEY_RIGHT"}},
    {ACTION_ZOOM_IN, "+ zoom in", {"KEY_EQUAL", "KEY_KPPLUS"}},
    {ACTION_ZOOM_OUT, "- zoom out", {"KEY_MINUS", "KEY_KPMINUS"}},
    {ACTION_MARK, "D differences", {"KEY_D"}},
    {ACTION_CLEAR, "C clear", {"KEY_C"}},
    {ACTION_BENCH, "B benchmark", {"KEY_B"}},
    {ACTION_QUIT, "Q quit", {"KEY_Q", "KEY_ESC"}},
    {ACTION_STEP_BACK, NULL, {"KEY_LEFT", "KEY_BACKSPACE"}},
};

enum lab_action legend_action_of_key(const char *key)
{
    for (size_t i = 0; i < ARRAY_LENGTH(buttons); i++) {
        for (size_t k = 0; k < ARRAY_LENGTH(buttons[i].keys) && buttons[i].keys[k]; k++) {
            if (strcmp(key, buttons[i].keys[k]) == 0)
                return (enum lab_action)buttons[i].action;
        }
    }
    return ACTION_NONE;
}

int32_t legend_text_size(const struct remote *remote)
{
    return max32(1, min32(remote->width / (COLUMNS * 8), remote->height / 24));
}

static int32_t row_height(const struct remote *remote)
{
    return legend_text_size(remote) * 3 / 2;
}

int32_t legend_top(const struct remote *remote)
{
    return remote->height - ROWS * row_height(remote);
}

static struct box box_of(const struct remote *remote, int32_t index)
{
    int32_t column = index % COLUMNS;
    int32_t top = legend_top(remote) + index / COLUMNS * row_height(remote);
    return (struct box){remote->width * column / COLUMNS, top,
                        remote->width * (column + 1) / COLUMNS - 1, top + row_height(remote) - 1};
}

enum lab_action legend_action_at(const struct remote *remote, int32_t x, int32_t y)
{
    for (int32_t i = 0; i < COLUMNS * ROWS; i++) {
        if (box_contains(box_of(remote, i), x, y))
            return (enum lab_action)buttons[i].action;
    }
    return ACTION_NONE;
}

static bool is_lit(const struct lab *lab, int action)
{
    return action == (int)lab->algorithm || (action == ACTION_MARK && lab->marking) ||
           (action == ACTION_STEP && lab->step > 0);
}

void legend_draw(const struct lab *lab)
{
    const struct remote *remote = &lab->remote;
    int32_t margin = legend_text_size(remote) / 4;
    connection_printf(remote->connection,
                      "antialias on\ntextsize %d\nfill rect 0 %d 100%% 100%% #202028\n",
                      legend_text_size(remote), legend_top(remote));
    for (int32_t i = 0; i < COLUMNS * ROWS; i++) {
        struct box box = box_of(remote, i);
        if (is_lit(lab, buttons[i].action))
            connection_printf(remote->connection, "fill rect %d %d %d %d #305888\n", box.x0, box.y0,
                              box.x1, box.y1);
        remote_text(remote, box.x0 + margin, box.y0 + margin, "white", buttons[i].caption);
    }
}
