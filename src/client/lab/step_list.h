/* The daemon's answer to `steps`, and what its values mean. */
#pragma once

#include "../remote.h"
#include "raster/algorithms.h"
#include "raster/line.h"
#include "raster/pen.h"

struct step_row {
    int32_t x, y;
    char values[STEP_VALUE_LIMIT][24]; /* as the daemon wrote them */
};

struct step_list {
    enum algorithm algorithm;
    struct line_walk walk; /* for the line's axes and directions */
    struct step_row *rows;
    size_t count;
};

/* Release the list even if this fails. */
bool step_list_ask(struct step_list *list, const struct remote *remote, enum algorithm algorithm,
                   struct line line);
void step_list_release(struct step_list *list);

/* Whether the algorithm goes a row at a time. `simple` goes by columns however steep the line. */
bool step_list_goes_by_rows(const struct step_list *list);
/* The name of the value that each row has at this index, or NULL past the last value. */
const char *step_list_value_name(const struct step_list *list, size_t index);
/* The index of the value whose sign chooses the next pixel, or -1. */
int step_list_decision_index(const struct step_list *list);

/*
 * The two cells from which the next pixel was chosen: straight on, and then diagonal. False for the
 * last row, and where the algorithm jumps further.
 */
bool step_list_candidates(const struct step_list *list, size_t index, struct line *candidates);
