/* All of this works with y counting rows of memory, so that spans are quick at any rotation. */
#include "../shape/primitive.h"

#include "../paint/painter.h"
#include "../shape/workspace.h"
#include "raster/glyph_cache.h"
#include "text_walk.h"

enum {
    LONGEST_TEXT = 4096,
    /* Lists are painted at about this length, while they are still in the nearest cache. */
    PIXELS_AT_ONCE = 1024,
    SPANS_AT_ONCE = 256,
    GLYPH_COST = 20,
    SPAN_COST = 3,
};

/* One glyph of a prepared text. It is kept small, as a worker on another processor reads it. */
struct packed_stamp {
    int32_t ink;   /* in bytes from `first_ink` */
    int16_t x, y;  /* of the ink's top left */
    bool overlaps; /* its box may meet that of an earlier one */
};

struct stamp {
    const struct ink *ink;
    int32_t x, y;
};

struct prepared_text {
    struct prepared prepared;
    bool is_transposed;
    bool has_overlaps;
    uint32_t count;
    const char *first_ink;
    struct packed_stamp stamps[];
};

/* What is waiting to be painted. */
struct lists {
    /* For a paint that blends: the pixels that were covered whole, which are painted only once. */
    uint64_t painted[WORKSPACE_BITMAP_BYTES / sizeof(uint64_t)];
    size_t pixel_count, span_count;
    uint32_t places[PIXELS_AT_ONCE + INK_PIXEL_LIMIT + LIST_SLACK];
    float shares[PIXELS_AT_ONCE + INK_PIXEL_LIMIT + LIST_SLACK];
    struct span spans[SPANS_AT_ONCE + INK_SPAN_LIMIT];
} __attribute__((may_alias));

_Static_assert(sizeof(struct lists) <= WORKSPACE_BYTES, "the lists are in the workspace");

typedef uint32_t lanes __attribute__((vector_size(4 * INK_LANES), aligned(4), may_alias));

static void flush(struct lists *lists, const struct painter *painter)
{
    if (lists->pixel_count > 0)
        painter_pixels(painter, lists->places, lists->shares, lists->pixel_count);
    if (lists->span_count > 0)
        painter_spans(painter, lists->spans, lists->span_count);
    lists->pixel_count = lists->span_count = 0;
}

static struct span span_of(const struct stamp *stamp, struct ink_span span)
{
    return (struct span){stamp->y + span.y, stamp->x + span.x0, stamp->x + span.x1};
}

/* How many of the ink's pixels are above its row y. */
static size_t pixels_above(const struct ink *ink, int32_t y)
{
    size_t low = 0;
    for (size_t left = ink->pixel_count; left > 0; left /= 2) {
        size_t middle = low + left / 2;
        low = place_y(ink->places[middle]) < y ? low + left - left / 2 : low;
    }
    return low;
}

static void add_pixels(struct lists *lists, struct stamp stamp, size_t first, size_t end)
{
    const uint32_t corner = ((uint32_t)stamp.y << 16) + (uint32_t)stamp.x;
    const uint32_t *from_places = stamp.ink->places + first;
    const float *from_shares = stamp.ink->shares + first;
    uint32_t *places = lists->places + lists->pixel_count;
    float *shares = lists->shares + lists->pixel_count;
    lists->pixel_count += end - first;
    for (size_t i = 0; i < end - first; i += INK_LANES) {
        *(lanes *)(places + i) = *(const lanes *)(from_places + i) + corner;
        *(lanes *)(shares + i) = *(const lanes *)(from_shares + i);
    }
}

/* Keeps, of the pixels from `first` on, those in the clip's columns. */
static void keep_columns(struct lists *lists, size_t first, struct box clip)
{
    size_t count = first;
    for (size_t i = first, end = lists->pixel_count; i < end; i++) {
        /* A pixel left of the surface has wrapped round, to far past the surface's width. */
        int32_t x = place_x(lists->places[i]);
        lists->places[count] = lists->places[i];
        lists->shares[count] = lists->shares[i];
        count += (size_t)((x >= clip.x0) & (x <= clip.x1));
    }
    lists->pixel_count = count;
}

/* `seen` is the part of the stamp's box that is inside the clip. */
static void add_seen_pixels(struct lists *lists, struct stamp stamp, struct box box,
                            struct box seen)
{
    const struct ink *ink = stamp.ink;
    size_t first = seen.y0 > box.y0 ? pixels_above(ink, seen.y0 - box.y0) : 0;
    size_t end = seen.y1 < box.y1 ? pixels_above(ink, seen.y1 + 1 - box.y0) : ink->pixel_count;
    size_t count = lists->pixel_count;
    add_pixels(lists, stamp, first, end);
    if (seen.x0 > box.x0 || seen.x1 < box.x1)
        keep_columns(lists, count, seen);
}

static void add_spans(struct lists *lists, struct stamp stamp, struct box seen)
{
    const struct ink *ink = stamp.ink;
    size_t count = lists->span_count;
    for (size_t i = 0, end = ink->span_count; i < end; i++) {
        struct span span = span_of(&stamp, ink->spans[i]);
        span = (struct span){span.y, max32(span.x0, seen.x0), min32(span.x1, seen.x1)};
        lists->spans[count] = span;
        count += (size_t)((span.x0 <= span.x1) & (span.y >= seen.y0) & (span.y <= seen.y1));
    }
    lists->span_count = count;
}

/* Paints the lists of one glyph, less the whole pixels that an earlier one has painted. */
static void flush_unpainted(struct lists *lists, const struct painter *painter,
                            const struct bitmap *painted)
{
    size_t kept = 0;
    for (size_t i = 0; i < lists->pixel_count; i++) {
        uint32_t place = lists->places[i];
        bool is_whole = lists->shares[i] >= 1;
        lists->places[kept] = place;
        lists->shares[kept] = lists->shares[i];
        kept += !is_whole || !bitmap_get(painted, place_x(place), place_y(place));
        if (is_whole)
            bitmap_set(painted, place_x(place), place_y(place));
    }
    lists->pixel_count = kept;
    kept = 0;
    for (size_t i = 0; i < lists->span_count; i++) {
        struct span span = lists->spans[i];
        if (bitmap_find(painted, span.y, span.x0, span.x1, true) > span.x1) {
            lists->spans[kept++] = span;
        } else {
            for (struct range range = range_before(span.x0);
                 bitmap_next_range(painted, span.y, span.x1, false, &range);)
                painter_span(painter, span.y, range.first, range.last);
        }
        bitmap_set_range(painted, span.y, span.x0, span.x1);
    }
    lists->span_count = kept;
    flush(lists, painter);
}

static void draw(const struct prepared *prepared, const struct painter *upright,
                 struct workspace *workspace)
{
    const struct prepared_text *text = (const void *)prepared;
    struct lists *lists = (void *)workspace->words;
    struct painter painter = text->is_transposed ? painter_transposed(upright) : *upright;
    struct bitmap painted = {0};
    if (text->has_overlaps && !painter.paint.stores)
        painted = bitmap_over(lists->painted, painter.clip);
    lists->pixel_count = lists->span_count = 0;
    for (size_t i = 0; i < text->count; i++) {
        struct packed_stamp packed = text->stamps[i];
        struct stamp stamp = {(const void *)(text->first_ink + packed.ink), packed.x, packed.y};
        struct box ink = stamp.ink->box;
        struct box box = {stamp.x, stamp.y, stamp.x + ink.x1 - ink.x0, stamp.y + ink.y1 - ink.y0};
        struct box seen = box_intersect(box, painter.clip);
        if (packed.overlaps || lists->pixel_count > PIXELS_AT_ONCE ||
            lists->span_count > SPANS_AT_ONCE)
            flush(lists, &painter);
        if (box_is_empty(seen))
            continue;
        add_seen_pixels(lists, stamp, box, seen);
        add_spans(lists, stamp, seen);
        if (painted.words)
            flush_unpainted(lists, &painter, &painted);
    }
    flush(lists, &painter);
}

/* Adds the rest of the walk's run. False if it cannot be prepared. */
static bool add_stamps(struct prepared_text *text, struct text_walk *walk,
                       const struct primitive *primitive, uint64_t *cost)
{
    const bool turns = text->is_transposed;
    const bool smooth = primitive->pen->antialias;
    struct box bounds = text->prepared.bounds;
    uint32_t count = text->count;
    uint64_t span_area = 0;
    int32_t x;
    int32_t y;
    if (count + walk->run.count > (PREPARED_LIMIT - sizeof *text) / sizeof *text->stamps)
        return false;
    for (const struct glyph *glyph; (glyph = text_walk_next_glyph(walk, &x, &y));) {
        const struct ink *ink = glyph_cache_find(walk->font, glyph, smooth, turns, cost);
        if (!ink || *cost > PREPARED_COST_LIMIT)
            return false;
        struct box box = box_moved(turns ? box_transposed(ink->box) : ink->box, x, y);
        struct box seen = box_intersect(box, walk->clip);
        if (box_is_empty(seen))
            continue;
        if (count == 0)
            text->first_ink = (const char *)ink;
        text->has_overlaps |= seen.x0 <= bounds.x1;
        text->stamps[count++] = (struct packed_stamp){
            (int32_t)((const char *)ink - text->first_ink), (int16_t)(turns ? box.y0 : box.x0),
            (int16_t)(turns ? box.x0 : box.y0), seen.x0 <= bounds.x1};
        bounds = box_enclosing(bounds, seen);
        span_area += ink->span_area;
        *cost += GLYPH_COST + ink->pixel_count + SPAN_COST * ink->span_count;
    }
    *cost += primitive->paint.stores ? span_area / 4 : span_area;
    text->prepared.bounds = bounds;
    text->count = count;
    return true;
}

bool text_prepare(const struct primitive *primitive, void *room, struct preparation *preparation)
{
    struct prepared_text *text = room;
    struct text_walk walk;
    uint64_t cost = 0;
    if (primitive->shape->text_length > LONGEST_TEXT)
        return false;
    text->prepared = (struct prepared){draw, BOX_EMPTY, primitive->paint};
    text->is_transposed = surface_is_sideways(primitive->surface);
    text->has_overlaps = false;
    text->count = 0;
    for (text_walk_start(&walk, primitive); text_walk_next_run(&walk);) {
        cost += walk.run.cost;
        if (walk.run.lacked_memory || !add_stamps(text, &walk, primitive, &cost))
            return false;
    }
    struct box bounds = text->prepared.bounds;
    if (text->has_overlaps && !primitive->paint.stores &&
        bitmap_size(text->is_transposed ? box_transposed(bounds) : bounds) > WORKSPACE_BITMAP_BYTES)
        return false;
    return prepared_describe(&text->prepared, sizeof *text + text->count * sizeof *text->stamps,
                             cost, preparation);
}
