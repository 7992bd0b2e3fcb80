/* Decodes a PNG or a binary PPM as its bytes arrive. */
#pragma once

#include "image/image.h"

struct decoder {
    /* Bytes after the end of the file are ignored. After a failure it can only be destroyed. */
    bool (*take)(struct decoder *decoder, const uint8_t *bytes, size_t size,
                 struct problem *problem);
    void (*destroy)(struct decoder *decoder);

    struct image_account account;
    struct image *image; /* which it holds, once the header has been read */
    size_t bytes_taken;
    uint32_t pixels_done;
    size_t appetite; /* the most bytes that are sure to take only a few milliseconds */
    bool is_complete;
    struct problem *problem; /* of the present call */
};

/* NULL when memory runs out. A program that calls this links $(PNG_LIBS). */
struct decoder *decoder_create(struct image_account account);
