/*
 * Drawings sorted by the band of memory rows that they touch. A band fits the cache, which a screen
 * does not. Entries keep their order within a band and bands share no pixel, so drawing the bands
 * in any order, or at once, gives the same picture as drawing one command after another.
 */
#pragma once

#include "raster/damage.h"
#include "raster/fast.h"
#include "raster/prepared.h"
#include "render/list.h"

enum {
    BAND_LIMIT = 256,
    BUCKET_ENTRIES = 64,
    BATCH_BYTES = 3 * 1024 * 1024,
    /* A batch that is not full has room for so many lines or boxes. */
    BLOCK_SIZE = WALK_BLOCK_SIZE,
};

enum entry_kind {
    ENTRY_LINE,
    ENTRY_XOR_LINE,
    ENTRY_DASHES, /* `offset` counts bits from `shapes`, one for each pixel of the next entry */
    ENTRY_DASHED_LINE,
    ENTRY_POINT,
    ENTRY_BOX,
    ENTRY_XOR_BOX,
    ENTRY_SHAPE,
};

/* The part of one drawing that lies in one band. A line's kind is its tag. */
struct entry {
    union {
        struct fast_line line;
        struct {
            /* Bytes from the surface's origin to the first pixel, or for a shape from `shapes`. */
            int32_t offset;
            uint32_t pixel;
            uint32_t rows;   /* of memory, for a box */
            uint16_t length; /* the pixels in each of those */
            uint8_t kind;
        };
    };
};

_Static_assert(sizeof(struct entry) == sizeof(struct fast_line) &&
                   offsetof(struct entry, kind) == offsetof(struct fast_line, tag),
               "a run of entries can be drawn as lines");

enum {
    BUCKET_BYTES = BUCKET_ENTRIES * sizeof(struct entry),
    BUCKET_LIMIT = BATCH_BYTES / BUCKET_BYTES,
};

/* A list of buckets, of which all but the last are full. */
struct band {
    uint32_t end; /* of its entries; a multiple of BUCKET_ENTRIES when it needs a bucket */
    uint16_t first_bucket, last_bucket;
};

struct batch {
    /* The picture, a frame's page, or both. Both then have the same size, format and steps. */
    struct surface surfaces[2];
    size_t surface_count;
    uint8_t *scanout; /* NULL, or the page on the card that takes the first surface's pixels too */
    bool is_cached;   /* the surfaces are known to be in ordinary memory */
    bool is_sideways; /* rows of memory run down the picture, so bands divide x */
    int32_t shift;    /* a band has 1 << shift rows */
    struct octant_steps steps;

    struct box bounds; /* of all that is drawn */
    uint32_t drawings;
    uint32_t cost, cost_limit; /* roughly nanoseconds */
    uint32_t band_count, buckets_used, shape_bytes;
    struct band bands[BAND_LIMIT];
    uint16_t next_bucket[BUCKET_LIMIT];
    /* Shapes fill this memory from its start, and buckets from its end. */
    union {
        _Alignas(CACHE_LINE) char shapes[BUCKET_LIMIT * BUCKET_BYTES];
        struct entry entries[BUCKET_LIMIT * BUCKET_ENTRIES];
    };
};

/* Empties the batch. */
void batch_start(struct batch *batch, const struct surface *surfaces, size_t count,
                 uint32_t cost_limit, bool is_cached);

/* Whether it has taken one part in so many of its memory or of its cost. */
static inline bool batch_has_filled(const struct batch *batch, uint32_t parts)
{
    /* The next drawing could be the largest shape, and need a new bucket in every band. */
    size_t room = sizeof batch->shapes - PREPARED_LIMIT - (size_t)batch->band_count * BUCKET_BYTES;
    return (batch->shape_bytes + (size_t)batch->buckets_used * BUCKET_BYTES) * parts > room ||
           (uint64_t)batch->cost * parts >= batch->cost_limit;
}

static inline bool batch_is_full(const struct batch *batch)
{
    return batch_has_filled(batch, 1);
}

/* These need a batch that is not full. The clip lies within the surface, and is not empty. */
void batch_add_boxes(struct batch *batch, struct box clip, bool flips, const struct list_box *boxes,
                     size_t count);
/* Boxes of one pixel each. */
void batch_add_points(struct batch *batch, struct box clip, const struct list_box *points,
                      size_t count);
/* Up to BLOCK_SIZE of them. */
void batch_add_lines(struct batch *batch, struct box clip, bool flips,
                     const struct list_line *lines, size_t count);
struct dashes {
    const struct dash *dash;
    const int64_t *phases; /* at the start of each line, or NULL if they are all 0 */
};

/* Likewise. They only store. */
void batch_add_dashed_lines(struct batch *batch, struct box clip, struct dashes dashes,
                            const struct list_line *lines, size_t count);
/* False for a shape that takes too long or too much room for a batch. */
bool batch_prepare_shape(struct batch *batch, const struct pen *pen, const struct shape *shape,
                         struct preparation *preparation);
/* Adds the shape that was prepared last. */
void batch_add_shape(struct batch *batch, const struct preparation *preparation);

/* Holds every pixel that the batch draws. */
struct damage batch_damage(const struct batch *batch);
/* Drawing the batch, with a part for each band. */
struct shared_work batch_work(const struct batch *batch);

/*
 * Takes the next `size` bytes of `shapes`, and prefetches as many further on, since a worker last
 * had those in its cache.
 */
void batch_take_shape_bytes(struct batch *batch, uint32_t size);
void batch_add_bucket(struct batch *batch, struct band *band);

ALWAYS_INLINE struct entry *batch_new_entry(struct batch *batch, int32_t index)
{
    struct band *band = &batch->bands[index];
    if (__builtin_expect(band->end % BUCKET_ENTRIES == 0, 0))
        batch_add_bucket(batch, band);
    return &batch->entries[band->end++];
}
