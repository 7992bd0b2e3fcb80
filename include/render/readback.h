/*
 * Reads a picture as red, green and blue bytes, a few rows at a time. All rows are from one moment,
 * whatever is drawn between the steps.
 */
#pragma once

#include "base/step.h"
#include "render/renderer.h"

/* The caller sets the fields above the gap, and zeroes the rest. */
struct readback {
    struct renderer *renderer;
    size_t output;
    /* BOX_EVERYWHERE becomes the picture's bounds before the first row. */
    struct box box;
    bool is_deep; /* two bytes a channel, the high one first */

    bool has_begun;
    int32_t y;
    struct open_snapshot *open;
};

/* Takes the next row. False, with the problem set, ends the reading. */
typedef bool row_reader(void *data, const uint8_t *rgb, size_t size, struct problem *problem);

/* May be blocked until the renderer has progressed. */
enum step readback_step(struct readback *readback, row_reader *take_row, void *data,
                        struct problem *problem);
void readback_end(struct readback *readback);
