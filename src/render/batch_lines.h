/* Sets thin lines up, and cuts them at the edges of a batch's bands. */
#pragma once

#include "batch.h"

/*
 * Takes up to BLOCK_SIZE lines into a batch that is not full. The clip lies within the surface, and
 * is not empty.
 */
void batch_add_lines(struct batch *batch, struct box clip, bool flips,
                     const struct list_line *lines, size_t count);
/* Likewise for one line that stores. `phase` is that of the dashes at its start. */
void batch_add_dashed_line(struct batch *batch, struct box clip, const struct list_line *line,
                           const struct dash *dash, int64_t phase);
