/* Decodes a PNG or a binary PPM as its bytes arrive. */
#pragma once

#include "image/image.h"

struct decoder {
    /* Bytes after the end of the file are ignored. After a failure, only destroy() may follow. */
    bool (*take)(struct decoder *decoder, const uint8_t *bytes, size_t size,
                 struct problem *problem);
    void (*destroy)(struct decoder *decoder);
    struct image_account account;

    /* The caller sets these two before the first byte. */
    struct image_target target;
    bool may_shrink; /* the image will be drawn only at the target's size and depth */

    struct image *image; /* NULL until the header has been read */
    size_t bytes_taken;
    size_t pixel_work; /* grows with the time spent on pixels */
    size_t appetite;   /* the most bytes that take() is sure to get through in a few milliseconds */
    bool is_complete;  /* the end of the file has come */

    /* For the readers of each format. */
    struct image_layout layout; /* the file's size, at the image's depth */
    int32_t pixels_done;
    struct scaler *scaler;   /* NULL unless rows are shrunk as they come */
    uint8_t *row;            /* the scaler's next input */
    int32_t rows_shrunk;     /* the rows of the image that the scaler has filled */
    struct problem *problem; /* of the present call */
};

/* NULL when memory runs out. A program that calls this links $(PNG_LIBS) and $(PIXMAN_LIBS). */
struct decoder *decoder_create(struct image_account account);

/* The image can then be drawn, even if the end of the file never comes. */
static inline bool decoder_has_all_pixels(const struct decoder *decoder)
{
    return decoder->image && decoder->pixels_done == decoder->layout.width * decoder->layout.height;
}
