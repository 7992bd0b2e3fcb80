/* All of this works with y counting rows of memory, so that spans are quick at any rotation. */
#include "text.h"

#include <stdlib.h>

#include "raster/glyph_cache.h"
#include "text_walk.h"
#include "workspace_memory.h"

enum {
    LONGEST_TEXT = 4096,
    /* Lists are painted at about this length, while they are still in the nearest cache. */
    PIXELS_AT_ONCE = 1024,
    SPANS_AT_ONCE = 256,
    GLYPH_COST = 20,
    PIXEL_COST = 2,
    SPAN_COST = 3,
};

struct stamp {
    const struct ink *ink;
    int32_t x, y;  /* of the ink's top left */
    bool overlaps; /* its box may meet that of an earlier one */
};

struct prepared_text {
    struct prepared prepared;
    bool is_transposed;
    bool has_overlaps;
    uint32_t count;
    struct stamp stamps[];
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

static struct box transposed(struct box box)
{
    return (struct box){box.y0, box.x0, box.y1, box.x1};
}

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

static void add_whole(struct lists *lists, const struct stamp stamp)
{
    const struct ink ink = *stamp.ink;
    uint32_t corner = place_of(stamp.x, stamp.y);
    uint32_t *places = lists->places + lists->pixel_count;
    float *shares = lists->shares + lists->pixel_count;
    struct span *spans = lists->spans + lists->span_count;
    for (size_t i = 0; i < ink.pixel_count; i += INK_LANES) {
        *(lanes *)(places + i) = *(const lanes *)(ink.places + i) + corner;
        *(lanes *)(shares + i) = *(const lanes *)(ink.shares + i);
    }
    for (size_t i = 0; i < ink.span_count; i++)
        spans[i] = span_of(&stamp, ink.spans[i]);
    lists->pixel_count += ink.pixel_count;
    lists->span_count += ink.span_count;
}

static void add_clipped(struct lists *lists, const struct stamp stamp, struct box clip)
{
    const struct ink ink = *stamp.ink;
    /* A pixel above or left of the clip wraps round, to far past its size. */
    uint32_t corner = place_of(clip.x0, clip.y0);
    uint32_t shift = ((uint32_t)stamp.y << 16) + (uint32_t)stamp.x - corner;
    uint32_t width = (uint32_t)box_width(clip);
    uint32_t end = (uint32_t)box_height(clip) << 16;
    size_t count = lists->pixel_count;
    for (size_t i = 0; i < ink.pixel_count; i++) {
        uint32_t place = ink.places[i] + shift;
        lists->places[count] = place + corner;
        lists->shares[count] = ink.shares[i];
        count += (place < end) & ((place & UINT16_MAX) < width);
    }
    lists->pixel_count = count;
    count = lists->span_count;
    for (size_t i = 0; i < ink.span_count; i++) {
        struct span span = span_of(&stamp, ink.spans[i]);
        span = (struct span){span.y, max32(span.x0, clip.x0), min32(span.x1, clip.x1)};
        lists->spans[count] = span;
        count += (size_t)((span.x0 <= span.x1) & (span.y >= clip.y0) & (span.y <= clip.y1));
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
    struct painter painter = *upright;
    struct bitmap painted = {0};
    if (text->is_transposed) {
        struct surface view = painter.surface;
        painter.surface = (struct surface){view.origin, view.step_y, view.step_x,
                                           view.height, view.width,  view.format};
        painter.clip = transposed(painter.clip);
    }
    if (text->has_overlaps && !painter.paint.stores)
        painted = bitmap_over(lists->painted, painter.clip);
    lists->pixel_count = lists->span_count = 0;
    for (const struct stamp *stamp = text->stamps; stamp < text->stamps + text->count; stamp++) {
        struct box ink = stamp->ink->box;
        struct box box = {stamp->x, stamp->y, stamp->x + ink.x1 - ink.x0,
                          stamp->y + ink.y1 - ink.y0};
        struct box seen = box_intersect(box, painter.clip);
        if (stamp->overlaps || lists->pixel_count > PIXELS_AT_ONCE ||
            lists->span_count > SPANS_AT_ONCE)
            flush(lists, &painter);
        if (box_is_empty(seen))
            continue;
        if (box_equals(seen, box))
            add_whole(lists, *stamp);
        else
            add_clipped(lists, *stamp, painter.clip);
        if (painted.words)
            flush_unpainted(lists, &painter, &painted);
    }
    flush(lists, &painter);
}

/* Adds the rest of the walk's run. False if it cannot be prepared. */
static bool add_stamps(struct prepared_text *text, struct text_walk *walk,
                       const struct primitive *primitive, uint64_t *cost)
{
    const size_t room = (PREPARED_LIMIT - sizeof *text) / sizeof *text->stamps;
    const bool turns = text->is_transposed;
    struct box bounds = text->prepared.bounds;
    int32_t x;
    int32_t y;
    for (const struct glyph *glyph; (glyph = text_walk_next_glyph(walk, &x, &y));) {
        const struct ink *ink =
            glyph_cache_find(walk->font, glyph, primitive->pen->antialias, turns, cost);
        if (!ink || *cost > PREPARED_COST_LIMIT || text->count == room)
            return false;
        struct box box = box_moved(turns ? transposed(ink->box) : ink->box, x, y);
        struct box seen = box_intersect(box, walk->clip);
        if (box_is_empty(seen))
            continue;
        bool overlaps = seen.x0 <= bounds.x1;
        text->stamps[text->count++] =
            (struct stamp){ink, turns ? box.y0 : box.x0, turns ? box.x0 : box.y0, overlaps};
        text->has_overlaps |= overlaps;
        bounds = box_enclosing(bounds, seen);
        *cost += GLYPH_COST + PIXEL_COST * ink->pixel_count + SPAN_COST * ink->span_count +
                 (primitive->paint.stores ? ink->span_area / 4 : ink->span_area * PIXEL_COST);
    }
    text->prepared.bounds = bounds;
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
    text->is_transposed = labs(primitive->surface->step_x) > labs(primitive->surface->step_y);
    text->has_overlaps = false;
    text->count = 0;
    for (text_walk_start(&walk, primitive); text_walk_next_run(&walk);) {
        cost += walk.run.cost;
        if (!add_stamps(text, &walk, primitive, &cost))
            return false;
    }
    struct box bounds = text->prepared.bounds;
    if (text->has_overlaps && !primitive->paint.stores &&
        bitmap_size(text->is_transposed ? transposed(bounds) : bounds) > WORKSPACE_BITMAP_BYTES)
        return false;
    return prepared_describe(&text->prepared, sizeof *text + text->count * sizeof *text->stamps,
                             cost, preparation);
}
