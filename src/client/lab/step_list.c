#include "step_list.h"

#include <stdio.h>
#include <stdlib.h>

#include "../memory.h"
#include "raster/algorithms.h"

/* Stands for y, or for x where a steep line has the axes change places. */
static const char across[] = "y";
static const char decision[] = "decision";

static const char *const value_names[ALGORITHM_COUNT][STEP_VALUE_LIMIT] = {
    [ALGORITHM_SIMPLE] = {across},
    [ALGORITHM_IMPROVED] = {across},
    [ALGORITHM_DDA] = {across, "sum"},
    [ALGORITHM_BRESENHAM] = {decision},
    [ALGORITHM_MIDPOINT] = {decision},
    [ALGORITHM_FAST] = {decision},
    [ALGORITHM_TWOSTEP] = {"its end's decision", "turn"},
    [ALGORITHM_SPARSE] = {"first decision", "second"},
    [ALGORITHM_PACKED] = {"word", decision},
    [ALGORITHM_PAIRED] = {"x", "y", "d"},
    [ALGORITHM_POINTER] = {decision},
};

static void take_row(void *data, const char *text)
{
    struct step_list *list = data;
    if (list->count == (size_t)list->walk.count)
        return;
    struct step_row *row = &list->rows[list->count++];
    char *rest;
    row->x = (int32_t)strtol(text, &rest, 10);
    row->y = (int32_t)strtol(rest, &rest, 10);
    sscanf(rest, "%23s %23s %23s", row->values[0], row->values[1], row->values[2]);
}

bool step_list_ask(struct step_list *list, const struct remote *remote, enum algorithm algorithm,
                   struct line line)
{
    char query[96];
    *list = (struct step_list){algorithm, line_walk_whole(line), NULL, 0};
    if (!(list->rows = calloc((size_t)list->walk.count, sizeof *list->rows)))
        exit_out_of_memory();
    snprintf(query, sizeof query, "algorithm %s\nsteps %d %d %d %d", algorithm_names[algorithm],
             line.x0, line.y0, line.x1, line.y1);
    return remote_list(remote, query, take_row, list);
}

void step_list_release(struct step_list *list)
{
    free(list->rows);
}

bool step_list_goes_by_rows(const struct step_list *list)
{
    return list->walk.steep && list->algorithm != ALGORITHM_SIMPLE;
}

const char *step_list_value_name(const struct step_list *list, size_t index)
{
    const char *name = value_names[list->algorithm][index];
    return name == across && step_list_goes_by_rows(list) ? "x" : name;
}

int step_list_decision_index(const struct step_list *list)
{
    for (int i = 0; i < STEP_VALUE_LIMIT; i++) {
        if (value_names[list->algorithm][i] == decision)
            return i;
    }
    return -1;
}

bool step_list_candidates(const struct step_list *list, size_t index, struct line *candidates)
{
    if (index + 1 >= list->count)
        return false;
    const struct step_row *row = &list->rows[index];
    int32_t x = row->x + list->walk.sign_x;
    int32_t y = row->y + list->walk.sign_y;
    *candidates =
        list->walk.steep ? (struct line){row->x, y, x, y} : (struct line){x, row->y, x, y};
    return box_contains(line_bounds(*candidates), row[1].x, row[1].y);
}
