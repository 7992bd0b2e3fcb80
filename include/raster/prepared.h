/*
 * A shape that is quick to draw, with all that its bands share worked out once. Any thread can then
 * draw any part of it, and neither step allocates or fails.
 */
#pragma once

#include "raster/shape.h"

enum {
    /* The most bytes that a prepared shape takes. Its address is a multiple of PREPARED_ALIGNMENT.
     */
    PREPARED_LIMIT = 256 * 1024,
    PREPARED_ALIGNMENT = 16,
    /* The highest cost of a prepared shape. A cost is roughly nanoseconds on a desktop processor.
     */
    PREPARED_COST_LIMIT = 4000000,
    /* Shapes are drawn in bands of rows of at most this size: half of a usual second-level cache.
     */
    BAND_BYTES = 512 * 1024,
};

/* One thread's working memory. Only the pages that drawing needs become resident. */
struct workspace;

/* NULL when memory runs out. */
struct workspace *workspace_create(void);
/* Also takes NULL. */
void workspace_destroy(struct workspace *workspace);

/* Work in parts that share no pixel, so that several threads may do them at once. */
struct shared_work {
    void (*do_part)(const void *data, uint32_t index, struct workspace *workspace);
    const void *data;
    uint32_t parts;
    uint32_t cost; /* of them all */
};

struct preparation {
    struct box bounds; /* holds every pixel that may change, inside the clip and the surface; may be
                          empty */
    uint32_t size;     /* bytes used, a multiple of PREPARED_ALIGNMENT */
    uint32_t cost;     /* does not fall far short for any input */
};

/*
 * Writes the shape into `room`, which has PREPARED_LIMIT bytes, for any surface with the size,
 * steps and format of `surface`. The result keeps no pointer to the pen or the shape. False if the
 * shape needs a job instead.
 */
bool shape_prepare(const struct pen *pen, const struct shape *shape, const struct surface *surface,
                   void *room, struct preparation *preparation);
/* The bounds that shape_prepare() gave. */
struct box prepared_bounds(const void *prepared);

/*
 * Draws the part inside `band`, a box within the surface, and touches no other pixel. Unless
 * `scanout` is NULL, the pixels that it paints are stored there too.
 */
void prepared_draw(const void *prepared, struct workspace *workspace, const struct surface *surface,
                   uint8_t *scanout, struct box band);
