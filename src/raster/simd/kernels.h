/*
 * The inner loops, which each level of vector instructions provides. plain.c is their reference,
 * and every other level gives the very same results.
 */
#pragma once

#include "../paint/painter.h"
#include "../stroke/samples.h"
#include "raster/fast.h"
#include "raster/simd_level.h"

struct kernels {
    /* As the painter's functions, but for spans, pixels and boxes that lie inside the clip. */
    void (*paint_spans)(const struct painter *painter, const struct span *spans, size_t count);
    void (*paint_pixels)(const struct painter *painter, const uint32_t *places, const float *shares,
                         size_t count);
    void (*paint_coverage)(const struct painter *painter, struct box box, const uint8_t *coverage,
                           size_t stride);

    /* spans_store_wide(). */
    void (*store_wide_rows)(size_t size, uint8_t *first, size_t count, size_t rows, ptrdiff_t pitch,
                            uint32_t pixel);

    /* The piece on each of `lines`, in blocks from line `start`. Other lines of the blocks are
     * empty. */
    void (*sample_piece)(const struct piece *piece, const struct sample_grid *grid, int32_t start,
                         struct range lines, struct line_block *blocks);
    /* Paints `rows` aliased lines. Sample 0 of the first is pixel (x, y). */
    void (*paint_lines)(const struct painter *painter, int32_t x, int32_t y,
                        const struct line_block *blocks, int32_t rows);
    /*
     * Adds the blocks to the cells, and lists those. Unless `wholes` is NULL, the pixels that a
     * block covers whole go there instead. Returns how many spans they make.
     */
    size_t (*add_blocks)(struct cells *cells, const struct block_list *list, struct span *wholes);
    /* For a piece that is alone: add_blocks() and count_cells() together, with no need of a cell.
     */
    size_t (*count_blocks)(struct cells *cells, const struct block_list *list, struct span *wholes,
                           float ink, float *shares);
    /*
     * Clears the cells, and keeps in their list, once, each that had samples.
     * Its share is `ink` times the part that was covered.
     */
    void (*count_cells)(struct cells *cells, float ink, float *shares);

    /* walk_block_set_up() for a block whose spare places hold copies. */
    void (*set_up_walks)(struct walk_block *block, int32_t count, const struct walk_grid *grid);
    /* A bit for each i below 64 at which first + i * stride, which wraps, is at most `limit`. */
    uint64_t (*steps_up_to)(uint32_t first, uint32_t stride, uint32_t limit);

    /* paint_lines() is as quick on a sideways surface, if its pixels have 2 or 4 bytes. */
    bool paints_sideways;
};

/* A level that is not for this kind of processor has no kernels. */
extern const struct kernels plain_kernels, neon_kernels, avx2_kernels, avx512_kernels;

static inline const struct kernels *simd(void)
{
    static const struct kernels *const levels[SIMD_LEVEL_COUNT] = {
        [SIMD_PLAIN] = &plain_kernels,
#if defined(__aarch64__)
        [SIMD_NEON] = &neon_kernels,
#elif defined(__x86_64__)
        [SIMD_AVX2] = &avx2_kernels,
        [SIMD_AVX512] = &avx512_kernels,
#endif
    };
    return levels[simd_level];
}
