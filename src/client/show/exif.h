/* What a camera notes in a photograph: which way up it is, and what further pictures it carries. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What turns the stored picture upright: first the transposition, then the flips. */
struct orientation {
    bool transposes, flips_x, flips_y;
};

/* Whether the contents of a JPEG's APP1 marker are EXIF. */
bool exif_has_prefix(const uint8_t *bytes, size_t size);
/* Takes EXIF data, with or without that prefix. False if it gives no orientation. */
bool exif_orientation(const uint8_t *bytes, size_t size, struct orientation *orientation);
/* Takes the contents of an APP2 marker. Counts the photograph itself too; 0 if it is not MPF. */
uint32_t mpf_picture_count(const uint8_t *bytes, size_t size);
