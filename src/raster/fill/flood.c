/*
 * The flood spreads through a bitmap, 64 pixels at a time, and is painted when it is complete.
 * A word waits on the stack at most once, so all memory is allocated at the start, and the surface,
 * which may be slow to read, is read once and only near the area.
 */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../shape/job_kind.h"

enum {
    WORDS_PER_STEP = 4096,
    /* At worst, painting the area takes a span for every other pixel. */
    PAINT_COST = 6,
};

struct word_state {
    uint64_t open; /* the pixels that have the area's colour */
    bool is_read, is_waiting;
};

struct place {
    uint16_t column, y; /* the column counts words */
};

struct flood {
    struct job job;
    struct paint paint;
    struct box clip;
    int32_t start_x, start_y;
    bool has_started;
    struct snapshot *source; /* NULL once the area is found */
    uint32_t color_bits, color;
    struct bitmap area;
    struct word_state *states;
    struct place *stack;
    size_t waiting;
    struct box bounds;
    struct strips strips;
    uint8_t row[4 * SURFACE_SIDE_LIMIT]; /* for snapshot_row() */
};

ALWAYS_INLINE uint64_t matching_pixels(size_t size, struct flood *flood, int32_t x, int32_t y)
{
    int32_t last = min32(x + WORD_BITS, flood->source->live.width) - 1;
    const struct surface row = snapshot_row(flood->source, x, last, y, flood->row);
    const uint8_t *first = surface_address(&row, x, y);
    uint64_t matches = 0;
    for (int32_t i = last - x; i >= 0; i--) {
        uint32_t pixel = pixel_load(first + i * row.step_x, size);
        matches = matches << 1 | ((pixel & flood->color_bits) == flood->color);
    }
    return matches;
}

/* Grows the seeds both ways through `open`, doubling the stride each time. */
static uint64_t spread(uint64_t seeds, uint64_t open)
{
    uint64_t upwards = open;
    uint64_t downwards = open;
    for (unsigned stride = 1; stride < WORD_BITS; stride *= 2) {
        seeds |= (seeds << stride & upwards) | (seeds >> stride & downwards);
        upwards &= upwards << stride;
        downwards &= downwards >> stride;
    }
    return seeds;
}

static void offer(struct flood *flood, int32_t column, int32_t y, uint64_t seeds)
{
    int32_t x = column * WORD_BITS;
    if (seeds == 0 || !box_contains(flood->area.box, x, y))
        return;
    uint64_t *word = bitmap_word(&flood->area, x, y);
    struct word_state *state = &flood->states[word - flood->area.words];
    if (!state->is_read) {
        state->open =
            WITH_PIXEL_SIZE(surface_pixel_size(&flood->source->live), matching_pixels, flood, x, y);
        state->is_read = true;
        flood->bounds = box_union(flood->bounds, (struct box){x, y, x + WORD_BITS - 1, y});
    }
    seeds &= state->open & ~*word;
    if (seeds == 0)
        return;
    *word |= spread(seeds, state->open);
    if (!state->is_waiting)
        flood->stack[flood->waiting++] = (struct place){(uint16_t)column, (uint16_t)y};
    state->is_waiting = true;
}

static void start(struct flood *flood)
{
    int32_t x = flood->start_x;
    int32_t y = flood->start_y;
    flood->has_started = true;
    if (!box_contains(flood->area.box, x, y))
        return;
    const struct surface row = snapshot_row(flood->source, x, x, y, flood->row);
    flood->color_bits = pixel_pack(row.format, color_from_rgb(0xffffff)) ^
                        pixel_pack(row.format, color_from_rgb(0));
    flood->color = surface_get(&row, x, y) & flood->color_bits;
    offer(flood, x / WORD_BITS, y, bitmap_bit(&flood->area, x));
}

static void find_more(struct flood *flood)
{
    for (size_t words = 0; flood->waiting > 0 && words < WORDS_PER_STEP; words++) {
        struct place at = flood->stack[--flood->waiting];
        const uint64_t *word = bitmap_row(&flood->area, at.y) + at.column;
        flood->states[word - flood->area.words].is_waiting = false;
        offer(flood, at.column, at.y - 1, *word);
        offer(flood, at.column, at.y + 1, *word);
        offer(flood, at.column - 1, at.y, *word << (WORD_BITS - 1));
        offer(flood, at.column + 1, at.y, *word >> (WORD_BITS - 1));
    }
}

static bool next(struct job *job, struct box *box)
{
    struct flood *flood = (struct flood *)job;
    if (!flood->source)
        return strips_next(&flood->strips, box);
    if (!flood->has_started)
        start(flood);
    find_more(flood);
    if (flood->waiting == 0) {
        struct box painted = box_intersect(flood->bounds, flood->clip);
        flood->strips = strips_of(painted, box_area(painted) * PAINT_COST, STEP_COST);
        flood->source->needed = BOX_EMPTY;
        flood->source = NULL;
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct flood *flood = (struct flood *)job;
    painter_bitmap(&(struct painter){*surface, flood->paint, box, NULL}, &flood->area);
}

static void finish(struct job *job)
{
    struct flood *flood = (struct flood *)job;
    free(flood->stack);
    free(flood->states);
    bitmap_finish(&flood->area);
}

struct job *flood_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    struct flood *flood = malloc(sizeof *flood);
    if (!flood)
        return NULL;
    struct box whole = surface_bounds(primitive->surface);
    size_t words = ((size_t)whole.x1 / WORD_BITS + 1) * ((size_t)whole.y1 + 1);
    size_t word_size = sizeof(uint64_t) + sizeof *flood->states + sizeof *flood->stack;
    *flood = (struct flood){.job = {&kind, sizeof *flood + words * word_size, BOX_EMPTY},
                            .paint = primitive->paint,
                            .clip = primitive->clip,
                            .start_x = fixed_round(primitive->shape->points[0].x),
                            .start_y = fixed_round(primitive->shape->points[0].y),
                            .source = primitive->source,
                            .states = calloc(words, sizeof *flood->states),
                            .stack = calloc(words, sizeof *flood->stack),
                            .bounds = BOX_EMPTY};
    if (flood->states && flood->stack && bitmap_init(&flood->area, whole))
        return &flood->job;
    job_destroy(&flood->job);
    return NULL;
}
