/* Reads a PNG as it arrives, with libpng. */
#pragma once

#include <png.h>

#include "image/decoder.h"

enum {
    CHUNK_HEADER = 8,
};

/* Zeroed, it stands at the start of the file. It must not move. */
struct png_reader {
    png_structp png;
    png_infop info;
    struct decoder *decoder;
    uint8_t header[CHUNK_HEADER]; /* of the next chunk */
    size_t header_length;
    uint64_t left; /* of the present chunk, with its checksum */
    bool skips;
};

bool png_reader_read(struct png_reader *reader, struct decoder *decoder, const uint8_t *bytes,
                     size_t size);
void png_reader_finish(struct png_reader *reader);
