/* JPEG, which the daemon does not read. */
#pragma once

#include "base/buffer.h"

/* Appends the picture, upright, as a binary PPM. */
bool jpeg_to_ppm(const struct buffer *file, struct buffer *ppm, struct problem *problem);
