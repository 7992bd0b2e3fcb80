#include "raster/bands.h"

/* The plain loop with no branch on the decision value, which short pieces would mispredict. */
ALWAYS_INLINE void draw_piece(size_t size, const struct bands *bands, uint8_t *origin,
                              struct band_piece piece)
{
    ptrdiff_t offset = piece.offset;
    ptrdiff_t straight = bands->major_step[piece.state & OCTANT_MASK];
    ptrdiff_t diagonal = straight + bands->minor_step[piece.state & OCTANT_MASK];
    uint32_t fraction = piece.state & FRACTION_MASK;
    uint32_t left = piece_length(piece);
    do {
        pixel_store(origin + offset, size, piece.pixel);
        fraction += piece.slope;
        offset += fraction < piece.slope ? diagonal : straight;
    } while (--left > 0);
}

ALWAYS_INLINE void draw_far_piece(size_t size, const struct bands *bands, uint8_t *origin,
                                  struct band_piece piece)
{
    const struct far_line line = bands->far_lines[piece.state >> FRACTION_SHIFT];
    ptrdiff_t offset = piece.offset;
    ptrdiff_t straight = bands->major_step[piece.state & OCTANT_MASK];
    ptrdiff_t across = bands->minor_step[piece.state & OCTANT_MASK];
    int32_t decision = piece.far.decision;
    for (int32_t left = piece.far.length; left > 0; left--) {
        pixel_store(origin + offset, size, line.pixel);
        offset += straight;
        if (decision >= 0) {
            offset += across;
            decision -= 2 * line.major;
        }
        decision += 2 * line.minor;
    }
}

ALWAYS_INLINE void draw_band(size_t size, const struct bands *bands, uint32_t index)
{
    const struct band band = bands->band[index];
    uint8_t *origin = bands->surface.origin;
    for (uint32_t chunk = band.first_chunk;; chunk = bands->next_chunk[chunk]) {
        uint32_t end = chunk == band.last_chunk ? band.end : (chunk + 1) * CHUNK_PIECES;
        for (uint32_t at = chunk * CHUNK_PIECES; at < end; at++) {
            if (piece_length(bands->pieces[at]) != 0)
                draw_piece(size, bands, origin, bands->pieces[at]);
            else
                draw_far_piece(size, bands, origin, bands->pieces[at]);
        }
        if (chunk == band.last_chunk)
            return;
    }
}

void bands_draw(const struct bands *bands, uint32_t band)
{
    WITH_PIXEL_SIZE(surface_pixel_size(&bands->surface), draw_band, bands, band);
}
