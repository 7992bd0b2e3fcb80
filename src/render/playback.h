/* Draws a display list, in steps that can be paused or dropped. */
#pragma once

#include "long_drawing.h"

/* Zeroed, it is at the start of a list, and draws on pictures. */
struct playback {
    bool draws_frame;
    /* The list is still growing, so its last item is left alone. A long drawing blocks. */
    bool is_early;
    size_t offset; /* of the present item */
    uint32_t part; /* how many of its lines or boxes are done */
    int64_t phase; /* of the dashes, after those lines */
    struct style style;
    struct shape shape;
    uint64_t line_number; /* of the last shape or pattern */
    struct long_drawing long_drawing;
};

/* The list may only grow between steps. After a failure, the next step takes the next item. */
enum step playback_step(struct playback *playback, const struct list *list,
                        struct pipeline *pipeline, struct problem *problem);
/* Drops what is in progress, and goes back to the start. */
void playback_rewind(struct playback *playback, struct pipeline *pipeline);
