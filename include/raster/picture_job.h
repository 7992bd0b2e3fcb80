/* A job that paints a box with pixels which something else makes, a patch at a time. */
#pragma once

#include "raster/job.h"

enum {
    PATCH_WIDTH = 256,
    PATCH_HEIGHT = 64,
};

/* A pixel is a uint32_t 0xaarrggbb, or a struct color if it is deep. Neither is premultiplied. */
struct patch_pixels {
    const uint8_t *corner; /* the top left */
    ptrdiff_t row_step;
    bool is_deep;
};

struct patch_source {
    /*
     * Does a short step of work. False if the patch needs more, and must be asked for again.
     * Patches are asked for in reading order, and their pixels must last until the next call.
     */
    bool (*find_patch)(struct patch_source *source, struct box patch, struct patch_pixels *pixels);
    void (*destroy)(struct patch_source *source);
    size_t size; /* the bytes that it holds */
};

/* The job owns the source. NULL, with the source destroyed, when memory runs out. */
struct job *picture_job_create(struct patch_source *source, struct box box);
