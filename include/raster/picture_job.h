/* A job that paints a box with pixels which something else makes, a patch at a time. */
#pragma once

#include "raster/job.h"

enum {
    PATCH_WIDTH = 256,
    PATCH_HEIGHT = 64,
};

struct patch_source {
    /* Does a short step of what must come before the first patch. False if none was left. */
    bool (*get_ready)(struct patch_source *source);
    /* Gives 0xaarrggbb, not premultiplied, in rows of PATCH_WIDTH. */
    void (*make_patch)(struct patch_source *source, struct box patch, uint32_t *pixels);
    void (*destroy)(struct patch_source *source);
    size_t size; /* the bytes that it holds */
};

/* The job owns the source. NULL, with the source destroyed, when memory runs out. */
struct job *picture_job_create(struct patch_source *source, struct box box);
