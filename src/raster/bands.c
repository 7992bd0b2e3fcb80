/* Sorts lines into a batch. */
#include "raster/bands.h"

#include <stdlib.h>

enum {
    /* Half of a usual second-level cache. */
    BAND_BYTES = 512 * 1024,
    /* Bounds the time that other clients wait for a batch. */
    PIXEL_LIMIT = 5000000,
    BLOCK_LINES = 32,
};

/*
 * Step i of a line has the minor offset floor(v), with v = i*m/n + 1/2. As v is a multiple of 1/2n
 * and n < 2^13, any estimate from v up to v + 2^-14 has the same floor. In units of 2^-32, that
 * allows 2^18. The slope is short by less than 4, so by less than 2^15 over the whole line, and a
 * piece drops up to 2^16 from its fraction. Starting 2^17 above a half keeps inside the allowance.
 */
#define START_FRACTION ((1U << 31) + (1U << 17))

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

_Static_assert((int)BLOCK_LINES <= CHUNK_PIECES, "a block needs at most one new chunk in a band");

/* The next block could need a new chunk in every band. */
static bool is_full(const struct bands *bands)
{
    return bands->chunks_used + bands->band_count > CHUNK_LIMIT || bands->pixels >= PIXEL_LIMIT ||
           bands->far_count + BLOCK_LINES > FAR_LINE_LIMIT;
}

bool bands_are_nearly_full(const struct bands *bands)
{
    return bands->chunks_used + bands->band_count > CHUNK_LIMIT / 8 * 7 ||
           bands->pixels >= PIXEL_LIMIT / 8 * 7;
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

ALWAYS_INLINE void append(struct bands *bands, int32_t index, struct band_piece piece)
{
    struct band *band = &bands->band[index];
    if (__builtin_expect(band->end % CHUNK_PIECES == 0, 0))
        add_chunk(bands, band);
    bands->pieces[band->end++] = piece;
}

/* A few lines, a column for each value, so that the compiler sets them up in vector registers. */
struct block {
    int32_t x0[BLOCK_LINES], y0[BLOCK_LINES], x1[BLOCK_LINES], y1[BLOCK_LINES];
    /* The piece for the whole line. The offset of one that starts off the surface wraps round. */
    uint32_t offset[BLOCK_LINES], slope[BLOCK_LINES], state[BLOCK_LINES];
    int32_t route[BLOCK_LINES]; /* its only band, ROUTE_CUT or ROUTE_CLIP */
};

enum {
    ROUTE_CUT = -1,
    ROUTE_CLIP = -2,
};

static void load_block(struct block *block, const struct inked_line *lines, size_t count,
                       bool swapped)
{
    int32_t *x0 = swapped ? block->y0 : block->x0;
    int32_t *y0 = swapped ? block->x0 : block->y0;
    int32_t *x1 = swapped ? block->y1 : block->x1;
    int32_t *y1 = swapped ? block->x1 : block->y1;
    for (size_t i = 0; i < BLOCK_LINES; i++) {
        const struct line *line = &lines[i < count ? i : 0].line;
        x0[i] = line->x0;
        y0[i] = line->y0;
        x1[i] = line->x1;
        y1[i] = line->y1;
    }
}

/* No branches, and a fixed count, which is what lets it be vectorised. */
static void set_up_block(struct block *block, const struct bands *bands)
{
    const struct box clip = bands->clip;
    const uint32_t step_x = (uint32_t)bands->surface.step_x;
    const uint32_t step_y = (uint32_t)bands->surface.step_y;
    const int32_t shift = bands->shift;
    for (size_t i = 0; i < BLOCK_LINES; i++) {
        int32_t x0 = block->x0[i];
        int32_t y0 = block->y0[i];
        int32_t x1 = block->x1[i];
        int32_t y1 = block->y1[i];
        int32_t width = abs(x1 - x0);
        int32_t height = abs(y1 - y0);
        int32_t major = max32(width, height);
        int32_t octant =
            (x1 < x0) * OCTANT_LEFT | (y1 < y0) * OCTANT_UP | (height > width) * OCTANT_STEEP;
        int32_t margins = (x0 - clip.x0) | (clip.x1 - x0) | (y0 - clip.y0) | (clip.y1 - y0) |
                          (x1 - clip.x0) | (clip.x1 - x1) | (y1 - clip.y0) | (clip.y1 - y1) |
                          (LENGTH_LIMIT - 1 - major);
        int32_t route = y0 >> shift == y1 >> shift ? y0 >> shift : ROUTE_CUT;
        block->route[i] = margins < 0 ? ROUTE_CLIP : route;
        block->offset[i] = (uint32_t)x0 * step_x + (uint32_t)y0 * step_y;
        block->slope[i] = 2 * (uint32_t)(int32_t)(min32(width, height) * (double)INT32_MAX /
                                                  (major + (major == 0)));
        block->state[i] = START_FRACTION | (uint32_t)((major + 1) << LENGTH_SHIFT | octant);
    }
}

/* The steps of a line that are visible, and the rows of the first and last of them. */
struct extent {
    int32_t first, end;
    int32_t first_row, last_row;
};

/* How many rows a line from y0 has risen when it leaves this band. */
ALWAYS_INLINE int32_t rise_to_leave(int32_t band, int32_t shift, int32_t y0, int32_t up)
{
    return abs(((band + 1 - up) << shift) - up - y0);
}

ALWAYS_INLINE int32_t offset_of_step(const struct bands *bands, struct band_piece whole,
                                     int32_t along, int32_t across)
{
    uint32_t octant = whole.state & OCTANT_MASK;
    return (int32_t)((uint32_t)whole.offset +
                     (uint32_t)along * (uint32_t)bands->major_step[octant] +
                     (uint32_t)across * (uint32_t)bands->minor_step[octant]);
}

ALWAYS_INLINE void cut(struct bands *bands, struct band_piece whole, int32_t y0, int32_t y1,
                       struct extent extent)
{
    int32_t height = abs(y1 - y0);
    int32_t major = (int32_t)piece_length(whole) - 1;
    int32_t up = y1 < y0;
    int32_t shift = bands->shift;
    int32_t last_band = extent.last_row >> shift;

    for (int32_t i = extent.first, band = extent.first_row >> shift;; band += 1 - 2 * up) {
        int32_t end = extent.end;
        /* The first step that has risen so many rows, as in line.c. */
        if (band != last_band)
            end = ((2 * rise_to_leave(band, shift, y0, up) - 1) * major + 2 * height - 1) /
                  (2 * height);
        uint64_t across = (uint64_t)i * whole.slope + START_FRACTION;
        struct band_piece piece = whole;
        piece.offset = offset_of_step(bands, whole, i, (int32_t)(across >> 32));
        piece.state = ((uint32_t)across & FRACTION_MASK) | (uint32_t)(end - i) << LENGTH_SHIFT |
                      (whole.state & OCTANT_MASK);
        append(bands, band, piece);
        if (band == last_band)
            return;
        i = end;
    }
}

/* The same in 64 bits, which cost small processors too much to use on every line. */
static void cut_far(struct bands *bands, struct band_piece whole, struct line line,
                    struct line_walk walk, struct extent extent)
{
    int64_t height = abs(line.y1 - line.y0);
    int64_t n = walk.major;
    int64_t m = walk.minor;
    int32_t up = line.y1 < line.y0;
    int32_t last_band = extent.last_row >> bands->shift;
    uint32_t state = bands->far_count << FRACTION_SHIFT | (whole.state & OCTANT_MASK);
    bands->far_lines[bands->far_count++] = (struct far_line){whole.pixel, walk.major, walk.minor};

    for (int32_t i = extent.first, band = extent.first_row >> bands->shift;; band += 1 - 2 * up) {
        int32_t end = extent.end;
        if (band != last_band)
            end = (int32_t)ceil_div((2 * rise_to_leave(band, bands->shift, line.y0, up) - 1) * n,
                                    2 * height);
        int64_t across = (2 * m * i + n) / (2 * n);
        append(
            bands, band,
            (struct band_piece){.offset = offset_of_step(bands, whole, i, (int32_t)across),
                                .far = {(int32_t)(2 * m * (i + 1) - (2 * across + 1) * n), end - i},
                                .state = state});
        if (band == last_band)
            return;
        i = end;
    }
}

/* Returns the number of visible pixels. */
__attribute__((noinline)) static int32_t clip_and_add(struct bands *bands, struct line line,
                                                      struct band_piece whole)
{
    struct line_walk walk;
    if (!line_clip(line, bands->clip, &walk))
        return 0;
    int32_t last = walk.first + walk.count - 1;
    int64_t rise = ((int64_t)2 * last * abs(line.y1 - line.y0) + walk.major) /
                   ((int64_t)2 * max32(walk.major, 1));
    struct extent extent = {walk.first, last + 1, walk.y, line.y0 + walk.sign_y * (int32_t)rise};
    if (walk.major < LENGTH_LIMIT)
        cut(bands, whole, line.y0, line.y1, extent);
    else
        cut_far(bands, whole, line, walk, extent);
    return walk.count;
}

static void add_block(struct bands *bands, const struct inked_line *lines, size_t count)
{
    struct block block;
    int32_t pixels = 0;
    load_block(&block, lines, count, bands->swapped);
    set_up_block(&block, bands);
    for (size_t i = 0; i < count; i++) {
        struct band_piece whole = {.offset = (int32_t)block.offset[i],
                                   .pixel = lines[i].pixel,
                                   .slope = block.slope[i],
                                   .state = block.state[i]};
        int32_t length = (int32_t)piece_length(whole);
        if (block.route[i] >= 0)
            append(bands, block.route[i], whole);
        else if (block.route[i] == ROUTE_CUT)
            cut(bands, whole, block.y0[i], block.y1[i],
                (struct extent){0, length, block.y0[i], block.y1[i]});
        else
            length = clip_and_add(
                bands, (struct line){block.x0[i], block.y0[i], block.x1[i], block.y1[i]}, whole);
        pixels += length;
    }
    bands->pixels += (uint32_t)pixels;
}

size_t bands_add(struct bands *bands, const struct inked_line *lines, size_t count)
{
    size_t taken = 0;
    for (size_t part; taken < count && !is_full(bands); taken += part) {
        part = count - taken < BLOCK_LINES ? count - taken : BLOCK_LINES;
        add_block(bands, lines + taken, part);
    }
    return taken;
}
