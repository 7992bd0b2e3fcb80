/* Reads a binary PPM as it arrives. */
#pragma once

#include "image/decoder.h"

/* Zeroed, it stands after the "P6". */
struct ppm_reader {
    uint32_t numbers[3]; /* the width, the height and the highest level */
    size_t numbers_done;
    bool in_number, in_comment;
    uint8_t sample[6]; /* a pixel that has only partly come */
    size_t sample_length;
};

bool ppm_read(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes,
              size_t size);
