/* Which way up a photograph is. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What turns the stored picture upright: first the transposition, then the flips. */
struct orientation {
    bool transposes, flips_x, flips_y;
};

/* Takes the contents of an APP1 marker. False if it gives no orientation. */
bool exif_orientation(const uint8_t *bytes, size_t size, struct orientation *orientation);
