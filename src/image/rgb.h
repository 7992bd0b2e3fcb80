/* Rows of bytes as an image's pixels. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* From red, green, blue and alpha, of which the last may be missing. Pixels go `step` apart. */
void pixels_from_bytes(uint32_t *pixels, size_t step, const uint8_t *bytes, size_t channels,
                       size_t count);
