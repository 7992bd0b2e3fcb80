/*
 * Takes a file's pixels into the decoder's image. A picture that will be drawn smaller is shrunk as
 * its rows come, so a photograph needs only the memory of its place on the screen.
 */
#pragma once

#include "image/decoder.h"

/* Pixels of one row, `step` apart. */
struct pixel_run {
    int32_t x, y, step, count;
};

/* Makes the image, and sets decoder->layout. Only rows that come in order can be shrunk. */
bool store_begin(struct decoder *decoder, struct image_layout file, bool rows_are_in_order);
/* A channel is one byte, or two if decoder->layout is deep. */
void store_pixels(struct decoder *decoder, struct pixel_run run, const uint8_t *bytes,
                  size_t channels);
/* The time that storing a pixel takes, where 1 is a plain copy. */
size_t store_pixel_cost(const struct decoder *decoder);
void store_finish(struct decoder *decoder);
