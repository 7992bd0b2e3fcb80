/* What the unit tests share: cmocka, seeded numbers, guarded surfaces and the rule as written. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "raster/algorithms.h"
#include "raster/job.h"

/* The same sequence on every machine. */
uint64_t random_next(uint64_t *seed);
/* Both ends included. */
int32_t random_between(uint64_t *seed, int32_t low, int32_t high);
/* A box inside `bounds`. */
struct box random_box(uint64_t *seed, struct box bounds);
/* Codes 0 to 65535 give every line with coordinates from -3 to 12. */
struct line numbered_line(int32_t code);
/* A line of any scale, out to the coordinate limit; most pass through or near `bounds`. */
struct line random_line(uint64_t *seed, struct box bounds);

/*
 * A black surface with padded rows between pages that fault. `width` and `height` are the view's.
 * Surfaces of the same arguments have the same layout.
 */
struct guarded {
    struct surface surface;
    struct surface unrotated;
    uint8_t *mapping;
    size_t mapping_size;
};

struct guarded guarded_create(int32_t width, int32_t height, enum pixel_format format,
                              enum rotation rotation);
/* Fails the test if anything but the pixels was written. */
void guarded_destroy(struct guarded *guarded);
void guarded_clear(const struct guarded *guarded);
/* For two of the same layout. */
bool guarded_equal(const struct guarded *a, const struct guarded *b);

/* Runs a job, which is not NULL, to its end and destroys it. Returns the union of its boxes. */
struct box job_run(struct job *job, const struct surface *surface);

/* Draws up to 32 lines as the daemon does: those of `fast` go through a batch. */
void draw_lines(enum algorithm algorithm, const struct surface *surface, struct box clip,
                const struct inked_line *lines, size_t count);

/* The rule's pixel i, straight from its formula. */
void rule_pixel(struct line line, int32_t i, int32_t *x, int32_t *y);
/* Lights the rule's pixels inside `clip`, one formula a pixel. */
void rule_draw(const struct surface *surface, struct box clip, struct line line, uint32_t pixel);
