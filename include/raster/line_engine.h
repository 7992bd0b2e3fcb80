/*
 * Draws long runs of thin lines, with exactly the pixels of line_draw_all(). While a helper thread
 * draws one batch of bands, the caller fills the next, and then draws what is left of the first.
 */
#pragma once

#include "raster/line.h"

enum line_path {
    PATH_AUTOMATIC, /* by the amount of work, and the number of processors */
    PATH_PLAIN,
    PATH_BANDS,
    PATH_THREADS,
};

struct line_engine;

/* NULL when memory runs out. The batches and the thread come with the first long run. */
struct line_engine *line_engine_create(enum line_path path);
void line_engine_destroy(struct line_engine *engine);

/* May return before the lines are drawn. The clip lies within the surface. */
void line_engine_draw(struct line_engine *engine, const struct surface *surface, struct box clip,
                      const struct inked_line *lines, size_t count);
/* Returns once every line is drawn. Until then, nothing else may touch the surface. */
void line_engine_finish(struct line_engine *engine);
