/* Lights the cells of lines. Which they are is the daemon's own answer to `trace`. */
#pragma once

#include "grid.h"
#include "raster/pen.h"

/* With `marks`, a cell that the rule lacks is red, and one that only the rule has is blue. */
bool cells_draw(const struct grid *grid, enum algorithm algorithm, const struct line *lines,
                size_t count, bool marks);
