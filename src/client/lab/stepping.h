/* Shows one step of a line: its pixel, the two candidates for the next, and why one wins. */
#pragma once

#include "grid.h"
#include "step_list.h"

/* The ideal line goes between these two. */
void stepping_draw_cells(const struct grid *grid, const struct step_list *list, size_t index);
void stepping_explain(const struct grid *grid, const struct step_list *list, size_t index);

/* In place of the explanation, where there is no line to step through. */
void stepping_ask_for_line(const struct remote *remote);
