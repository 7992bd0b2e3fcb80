/* Conversions between a file's bytes and the two kinds of pixel that an image may have. */
#pragma once

#include "raster/pixel.h"

/* The bytes are red, green, blue and, with 4 channels, alpha. Pixels are stored `step` apart. */
void pixels_from_bytes(uint32_t *pixels, size_t step, const uint8_t *bytes, size_t channels,
                       size_t count);
/* The same, from two bytes a channel. */
void colors_from_bytes(struct color *colors, size_t step, const uint8_t *bytes, size_t channels,
                       size_t count);
/* Rounds each channel to 8 bits. */
void pixels_from_colors(uint32_t *pixels, const struct color *colors, size_t count);
