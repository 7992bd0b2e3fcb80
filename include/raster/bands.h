/*
 * A batch of lines, cut into pieces and sorted by the band of memory rows that each piece lies in.
 * A band fits the cache, which a screen does not. Pieces keep their order within a band and bands
 * share no pixel, so drawing the bands in any order, or at once, gives the plain loop's picture.
 */
#pragma once

#include "raster/line.h"

enum {
    BAND_LIMIT = 256,
    CHUNK_PIECES = 64,
    CHUNK_LIMIT = 1024,
    FAR_LINE_LIMIT = 4096,
};

/*
 * Part of a line. The decision value is a fraction that carries at each minor step. A far line, one
 * too long for that precision, keeps Bresenham's whole decision value instead: the state of its
 * pieces has a length of 0, and an index in `far_lines` in place of the fraction.
 */
struct band_piece {
    int32_t offset; /* bytes from the surface's origin */
    union {
        struct {
            uint32_t pixel, slope;
        };
        struct {
            int32_t decision, length;
        } far;
    };
    uint32_t state; /* from the top: 16 bits of the fraction, 13 of the length, 3 of the octant */
};

struct far_line {
    uint32_t pixel;
    int32_t major, minor;
};

enum {
    OCTANT_LEFT = 1,
    OCTANT_UP = 2,
    OCTANT_STEEP = 4,
    OCTANT_MASK = 7,
    LENGTH_SHIFT = 3,
    LENGTH_LIMIT = (1 << 13) - 1,
    FRACTION_SHIFT = 16,
};

#define FRACTION_MASK (~0U << FRACTION_SHIFT)

static inline uint32_t piece_length(struct band_piece piece)
{
    return (piece.state & ~FRACTION_MASK) >> LENGTH_SHIFT;
}

/* A list of chunks, of which all but the last are full. */
struct band {
    uint32_t end; /* of its pieces; a multiple of CHUNK_PIECES when it needs a chunk */
    uint16_t first_chunk, last_chunk;
};

struct bands {
    struct band_piece pieces[CHUNK_LIMIT * CHUNK_PIECES];
    uint16_t next_chunk[CHUNK_LIMIT];
    struct band band[BAND_LIMIT];
    struct far_line far_lines[FAR_LINE_LIMIT];
    uint32_t band_count, chunks_used, far_count;
    uint32_t pixels;

    /* The surface and clip, with x and y swapped if that makes y run across rows of memory. */
    struct surface surface;
    struct box clip;
    bool swapped;
    int32_t shift; /* a band has 1 << shift rows */
    int32_t major_step[8], minor_step[8];
};

/* Empties the batch. */
void bands_start(struct bands *bands, const struct surface *surface, struct box clip);

/* Returns how many it took before it was full. */
size_t bands_add(struct bands *bands, const struct inked_line *lines, size_t count);
bool bands_are_nearly_full(const struct bands *bands);

void bands_draw(const struct bands *bands, uint32_t band);
