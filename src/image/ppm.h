/* Reads a binary PPM as it arrives. */
#pragma once

#include "image/decoder.h"
#include "image/file_header.h"

/* Zeroed, it stands after the "P6". */
struct ppm_reader {
    struct netpbm_header header;
    uint8_t partial[6]; /* a pixel whose last bytes are still to come */
    size_t partial_length;
};

bool ppm_read(struct ppm_reader *reader, struct decoder *decoder, const uint8_t *bytes,
              size_t size);
