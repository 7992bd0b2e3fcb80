/* Scales a picture from top to bottom, holding only a few of its rows at a time. */
#pragma once

#include "image/image.h"

enum {
    NO_ROW = -1,
};

struct scaling {
    struct image_layout from; /* the result has the same kind of pixel */
    struct box box;           /* which the whole picture fills */
    struct box wanted;        /* the part of `box` to make; not empty */
    bool is_smoothed;
};

struct scaler {
    /* The picture's row that take() must have next, or NO_ROW when it is the turn of give(). */
    int32_t wanted_row;
    void (*take)(struct scaler *scaler, const void *row);
    /* Makes from 1 to `most` further rows of the wanted part, end to end, and returns how many. */
    int32_t (*give)(struct scaler *scaler, uint8_t *rows, int32_t most);
    void (*destroy)(struct scaler *scaler);
    size_t size; /* the bytes that it holds */
};

/* Both return NULL when memory runs out. Only a build with pixman has the second. */
struct scaler *nearest_create(struct scaling scaling);
struct scaler *smoothing_create(struct scaling scaling);

static inline struct scaler *scaler_create(struct scaling scaling)
{
#ifdef HAVE_PIXMAN
    return scaling.is_smoothed ? smoothing_create(scaling) : nearest_create(scaling);
#else
    return scaling.is_smoothed ? NULL : nearest_create(scaling);
#endif
}
