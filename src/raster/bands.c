#include "raster/bands.h"

#include <stdlib.h>

enum {
    /* Half of a usual second-level cache. */
    BAND_BYTES = 512 * 1024,
    /* Bounds the time that other clients wait for a batch. */
    PIXEL_LIMIT = 5000000,

    OCTANT_LEFT = 1,
    OCTANT_UP = 2,
    OCTANT_STEEP = 4,
    OCTANT_MASK = 7,
    LENGTH_SHIFT = 3,
    LENGTH_LIMIT = (1 << 13) - 1,
};

#define FRACTION_MASK 0xffff0000U

/*
 * Step i of a line has the minor offset floor(v), with v = i*m/n + 1/2. As v is a multiple of 1/2n
 * and n < 2^13, any estimate from v up to v + 2^-14 has the same floor. In units of 2^-32, that
 * allows 2^18. The slope is short by less than 2, so by less than 2^14 over the whole line, and a
 * piece drops up to 2^16 from its fraction. Starting 2^17 above a half keeps inside the allowance.
 */
#define START_FRACTION ((1U << 31) + (1U << 17))

static uint32_t slope_of(int32_t minor, int32_t major)
{
    return (uint32_t)(minor * (double)UINT32_MAX / max32(major, 1));
}

static struct line swap_axes(struct line line)
{
    return (struct line){line.y0, line.x0, line.y1, line.x1};
}

void bands_start(struct bands *bands, const struct surface *surface, struct box clip)
{
    bands->swapped = labs(surface->step_x) > labs(surface->step_y);
    bands->surface = *surface;
    bands->clip = clip;
    if (bands->swapped) {
        bands->surface = (struct surface){surface->origin, surface->step_y, surface->step_x,
                                          surface->height, surface->width,  surface->format};
        bands->clip = (struct box){clip.y0, clip.x0, clip.y1, clip.x1};
    }
    const struct surface *rows = &bands->surface;
    bands->shift = 0;
    while (labs(rows->step_y) << (bands->shift + 1) <= BAND_BYTES ||
           (rows->height - 1) >> bands->shift >= BAND_LIMIT)
        bands->shift++;
    for (int octant = 0; octant <= OCTANT_MASK; octant++) {
        int32_t step_x = (int32_t)(octant & OCTANT_LEFT ? -rows->step_x : rows->step_x);
        int32_t step_y = (int32_t)(octant & OCTANT_UP ? -rows->step_y : rows->step_y);
        bands->major_step[octant] = octant & OCTANT_STEEP ? step_y : step_x;
        bands->minor_step[octant] = octant & OCTANT_STEEP ? step_x : step_y;
    }
    bands->band_count = (uint32_t)((rows->height - 1) >> bands->shift) + 1;
    memset(bands->band, 0, bands->band_count * sizeof *bands->band);
    bands->chunks_used = 0;
    bands->far_count = 0;
    bands->pixels = 0;
}

/* The next line could need a new chunk in every band. */
static bool is_full(const struct bands *bands)
{
    return bands->chunks_used + bands->band_count > CHUNK_LIMIT || bands->pixels >= PIXEL_LIMIT ||
           bands->far_count == FAR_LINE_LIMIT;
}

static void add_chunk(struct bands *bands, struct band *band)
{
    uint16_t chunk = (uint16_t)bands->chunks_used++;
    if (band->end == 0)
        band->first_chunk = chunk;
    else
        bands->next_chunk[band->last_chunk] = chunk;
    band->last_chunk = chunk;
    band->end = (uint32_t)chunk * CHUNK_PIECES;
}

ALWAYS_INLINE void append(struct bands *bands, int32_t index, struct piece piece)
{
    struct band *band = &bands->band[index];
    if (__builtin_expect(band->end % CHUNK_PIECES == 0, 0))
        add_chunk(bands, band);
    bands->pieces[band->end++] = piece;
}

/* The steps of a line that are visible, and the rows of the first and last of them. */
struct extent {
    int32_t first, end;
    int32_t first_row, last_row;
};

ALWAYS_INLINE void cut(struct bands *bands, struct line line, uint32_t pixel, struct extent extent)
{
    int32_t width = abs(line.x1 - line.x0);
    int32_t height = abs(line.y1 - line.y0);
    int32_t major = max32(width, height);
    uint32_t slope = slope_of(min32(width, height), major);
    int32_t up = line.y1 < line.y0;
    int32_t octant =
        (line.x1 < line.x0) * OCTANT_LEFT | up * OCTANT_UP | (height > width) * OCTANT_STEEP;
    int64_t start =
        (int64_t)line.x0 * bands->surface.step_x + (int64_t)line.y0 * bands->surface.step_y;
    int32_t last_band = extent.last_row >> bands->shift;

    for (int32_t i = extent.first, band = extent.first_row >> bands->shift;; band += 1 - 2 * up) {
        int32_t end = extent.end;
        if (band != last_band) {
            /* The first step that has risen so many rows, as in line.c. */
            int32_t rise = abs(((band + 1 - up) << bands->shift) - up - line.y0);
            end = ((2 * rise - 1) * major + 2 * height - 1) / (2 * height);
        }
        uint64_t across = (uint64_t)i * slope + START_FRACTION;
        int64_t offset = start + (int64_t)i * bands->major_step[octant] +
                         (int64_t)(across >> 32) * bands->minor_step[octant];
        uint32_t state =
            ((uint32_t)across & FRACTION_MASK) | (uint32_t)((end - i) << LENGTH_SHIFT | octant);
        append(bands, band, (struct piece){(int32_t)offset, pixel, slope, state});
        if (band == last_band)
            return;
        i = end;
    }
}

static void add_far_line(struct bands *bands, struct inked_line inked, struct extent extent)
{
    int32_t index = (int32_t)bands->far_count++;
    int32_t last_band = max32(extent.first_row, extent.last_row) >> bands->shift;
    bands->far_lines[index] = inked;
    for (int32_t band = min32(extent.first_row, extent.last_row) >> bands->shift; band <= last_band;
         band++)
        append(bands, band, (struct piece){.offset = index});
}

static void clip_and_add(struct bands *bands, struct line line, uint32_t pixel)
{
    struct line_walk walk;
    if (!line_clip(line, bands->clip, &walk))
        return;
    int32_t last = walk.first + walk.count - 1;
    int64_t rise = ((int64_t)2 * last * abs(line.y1 - line.y0) + walk.major) /
                   ((int64_t)2 * max32(walk.major, 1));
    struct extent extent = {walk.first, last + 1, walk.y, line.y0 + walk.sign_y * (int32_t)rise};
    bands->pixels += (uint32_t)walk.count;
    if (walk.major < LENGTH_LIMIT)
        cut(bands, line, pixel, extent);
    else
        add_far_line(bands, (struct inked_line){line, pixel}, extent);
}

size_t bands_add(struct bands *bands, const struct inked_line *lines, size_t count)
{
    const struct box clip = bands->clip;
    size_t taken = 0;
    for (; taken < count && !is_full(bands); taken++) {
        struct line line = bands->swapped ? swap_axes(lines[taken].line) : lines[taken].line;
        int32_t pixels = line_pixel_count(line);
        if (pixels <= LENGTH_LIMIT && box_contains(clip, line.x0, line.y0) &&
            box_contains(clip, line.x1, line.y1)) {
            bands->pixels += (uint32_t)pixels;
            cut(bands, line, lines[taken].pixel, (struct extent){0, pixels, line.y0, line.y1});
        } else {
            clip_and_add(bands, line, lines[taken].pixel);
        }
    }
    return taken;
}

/* The plain loop with no branch on the decision value, which short pieces would mispredict. */
ALWAYS_INLINE void draw_piece(size_t size, const struct bands *bands, uint8_t *origin,
                              struct piece piece)
{
    ptrdiff_t offset = piece.offset;
    ptrdiff_t straight = bands->major_step[piece.state & OCTANT_MASK];
    ptrdiff_t diagonal = straight + bands->minor_step[piece.state & OCTANT_MASK];
    uint32_t fraction = piece.state & FRACTION_MASK;
    uint32_t left = (piece.state & ~FRACTION_MASK) >> LENGTH_SHIFT;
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
