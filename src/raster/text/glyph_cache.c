#include "raster/glyph_cache.h"

#include <stdlib.h>

#include "../paint/painter.h"

enum {
    INK_BYTES = 2 << 20,
    SLOT_BITS = 13,
    SLOTS = 1 << SLOT_BITS,
    LARGEST_AREA = 256 * 1024,
    LARGEST_SIDE = 2048,
    /* Among blended pixels, a shorter stretch of whole ones is not worth a span. */
    SHORTEST_SMOOTH_SPAN = 3,
    RENDER_COST = 30000,
};

struct glyph_cache {
    const struct ink *slots[SLOTS]; /* at most half are in use */
    size_t count, used;
    bool was_full;

    /* The glyph that is being added. */
    struct box window;
    bool is_transposed;
    uint8_t coverage[LARGEST_AREA];

    _Alignas(max_align_t) char memory[INK_BYTES];
};

struct glyph_cache *glyph_cache_create(void)
{
    return calloc(1, sizeof(struct glyph_cache));
}

void glyph_cache_destroy(struct glyph_cache *cache)
{
    free(cache);
}

void glyph_cache_make_room(struct glyph_cache *cache)
{
    if (!cache->was_full)
        return;
    memset(cache->slots, 0, sizeof cache->slots);
    cache->count = cache->used = 0;
    cache->was_full = false;
}

static uint8_t *coverage_at(struct glyph_cache *cache, int32_t x, int32_t y)
{
    struct box window = cache->window;
    return cache->coverage + (ptrdiff_t)(y - window.y0) * (window.x1 - window.x0 + 1) +
           (x - window.x0);
}

static void take_ink(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage)
{
    struct glyph_cache *cache = context;
    if (!cache->is_transposed) {
        memset(coverage_at(cache, x0, y), coverage, (size_t)(x1 - x0) + 1);
        return;
    }
    for (int32_t x = x0; x <= x1; x++)
        *coverage_at(cache, y, x) = coverage;
}

/* Where an ink's lists are written. With none, they are only counted. */
struct lists {
    uint32_t *places;
    float *shares;
    struct ink_span *spans;
};

/* Returns the box of the ink. */
static struct box list_ink(struct glyph_cache *cache, struct ink *ink, struct lists lists)
{
    const struct box window = cache->window;
    struct box box = BOX_EMPTY;
    ink->pixel_count = ink->span_count = ink->span_area = 0;
    for (int32_t y = window.y0; y <= window.y1; y++) {
        for (int32_t x = window.x0, length; x <= window.x1; x += length) {
            const uint8_t *coverage = coverage_at(cache, x, y);
            length = 1;
            if (*coverage == 0)
                continue;
            while (*coverage == UINT8_MAX && x + length <= window.x1 &&
                   coverage[length] == UINT8_MAX)
                length++;
            bool is_span = !ink->smooth || length >= SHORTEST_SMOOTH_SPAN;
            length = is_span ? length : 1;
            box = box_enclosing(box, (struct box){x, y, x + length - 1, y});
            if (lists.places && is_span) {
                lists.spans[ink->span_count] =
                    (struct ink_span){(uint16_t)(y - ink->box.y0), (uint16_t)(x - ink->box.x0),
                                      (uint16_t)(x + length - 1 - ink->box.x0)};
            } else if (lists.places) {
                lists.places[ink->pixel_count] = place_of(x - ink->box.x0, y - ink->box.y0);
                lists.shares[ink->pixel_count] = (float)*coverage / UINT8_MAX;
            }
            ink->span_count += is_span;
            ink->span_area += is_span ? (uint32_t)length : 0;
            ink->pixel_count += !is_span;
        }
    }
    return box;
}

static size_t padded(size_t size, size_t multiple)
{
    return (size + multiple - 1) / multiple * multiple;
}

/* Stores the glyph that has just been rendered into `coverage`. NULL if it does not fit. */
static const struct ink *keep(struct glyph_cache *cache, struct ink ink)
{
    ink.box = list_ink(cache, &ink, (struct lists){0});
    if (ink.pixel_count > INK_PIXEL_LIMIT || ink.span_count > INK_SPAN_LIMIT)
        return NULL;
    size_t pixels = ink.pixel_count > 0 ? ink.pixel_count + INK_LANES - 1 : 0;
    size_t size = padded(sizeof ink + pixels * (sizeof *ink.places + sizeof *ink.shares) +
                             ink.span_count * sizeof *ink.spans,
                         _Alignof(struct ink));
    if (cache->count == SLOTS / 2 || size > INK_BYTES - cache->used) {
        cache->was_full = true;
        return NULL;
    }
    struct ink *kept = (void *)(cache->memory + cache->used);
    struct lists lists = {.places = (void *)(kept + 1)};
    ink.places = lists.places;
    ink.shares = lists.shares = (void *)(lists.places + pixels);
    ink.spans = lists.spans = (void *)(lists.shares + pixels);
    list_ink(cache, &ink, lists);
    *kept = ink;
    cache->used += size;
    cache->count++;
    return kept;
}

__attribute__((noinline)) static const struct ink *add(struct font *font, struct ink ink,
                                                       uint64_t *cost)
{
    struct glyph_cache *cache = font->cache;
    struct box box;
    if (!font->bounds(ink.glyph, ink.smooth, &box) || box_area(box) > LARGEST_AREA ||
        max32(box_width(box), box_height(box)) > LARGEST_SIDE)
        return NULL;
    *cost += RENDER_COST + 4 * box_area(box);
    cache->is_transposed = ink.is_transposed;
    cache->window = ink.is_transposed ? box_transposed(box) : box;
    memset(cache->coverage, 0, (size_t)box_area(box));
    font->render(ink.glyph, &(struct ink_sink){box, ink.smooth, take_ink, cache});
    return keep(cache, ink);
}

const struct ink *glyph_cache_find(struct font *font, const struct glyph *glyph, bool smooth,
                                   bool is_transposed, uint64_t *cost)
{
    const struct ink **slots = font->cache->slots;
    uint32_t key = (uint32_t)(uintptr_t)glyph->face + glyph->index + ((uint32_t)glyph->size << 17) +
                   ((uint32_t)smooth << 16);
    uint32_t slot = key * 0x9e3779b1U >> (32 - SLOT_BITS);
    for (const struct ink *ink; (ink = slots[slot]); slot = (slot + 1) % SLOTS) {
        if (ink->glyph.index == glyph->index && ink->glyph.size == glyph->size &&
            ink->glyph.face == glyph->face && ink->smooth == smooth &&
            ink->is_transposed == is_transposed)
            return ink;
    }
    slots[slot] = add(font, (struct ink){*glyph, smooth, .is_transposed = is_transposed}, cost);
    return slots[slot];
}
