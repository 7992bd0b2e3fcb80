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

static void draw_far_line(const struct bands *bands, int32_t band, int32_t index)
{
    struct box rows = {INT32_MIN, band << bands->shift, INT32_MAX,
                       ((band + 1) << bands->shift) - 1};
    line_draw_all(&bands->surface, box_intersect(bands->clip, rows), &bands->far_lines[index], 1);
}

ALWAYS_INLINE void draw_band(size_t size, const struct bands *bands, uint32_t index)
{
    const struct band band = bands->band[index];
    uint8_t *origin = bands->surface.origin;
    for (uint32_t chunk = band.first_chunk;; chunk = bands->next_chunk[chunk]) {
        uint32_t end = chunk == band.last_chunk ? band.end : (chunk + 1) * CHUNK_PIECES;
        for (uint32_t at = chunk * CHUNK_PIECES; at < end; at++) {
            if (bands->pieces[at].state != 0)
                draw_piece(size, bands, origin, bands->pieces[at]);
            else
                draw_far_line(bands, (int32_t)index, bands->pieces[at].offset);
        }
        if (chunk == band.last_chunk)
            return;
    }
}

void bands_draw(const struct bands *bands, uint32_t band)
{
    WITH_PIXEL_SIZE(surface_pixel_size(&bands->surface), draw_band, bands, band);
}
