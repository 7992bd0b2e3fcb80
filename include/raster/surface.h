/*
 * A surface is a view of pixel memory: the address of pixel (0, 0) and a byte step for each axis.
 * Rotation is only other steps. The memory may be a card's, so opaque drawing never reads it.
 */
#pragma once

#include <stdlib.h>

#include "raster/geometry.h"
#include "raster/pixel.h"

enum {
    SURFACE_SIDE_LIMIT = 16384,
    CACHE_LINE = 64,
};

/* How far the picture is turned clockwise in memory, in quarter turns. */
enum rotation {
    ROTATE_0,
    ROTATE_90,
    ROTATE_180,
    ROTATE_270,
};

struct surface {
    uint8_t *origin;
    ptrdiff_t step_x, step_y;
    int32_t width, height;
    enum pixel_format format;
};

/* Views rows of `pitch` bytes, top row first. */
struct surface surface_over(void *memory, int32_t width, int32_t height, size_t pitch,
                            enum pixel_format format);

/* The view through which drawing lands turned clockwise on `surface`. */
struct surface surface_rotated(const struct surface *surface, enum rotation rotation);

/* Where a box of surface_rotated(surface, rotation) lies on `surface`. */
struct box surface_unrotate_box(const struct surface *surface, enum rotation rotation,
                                struct box box);

static inline size_t surface_pixel_size(const struct surface *surface)
{
    return format_layouts[surface->format].pixel_size;
}

/* Whether the picture's columns lie along the rows of memory. */
static inline bool surface_is_sideways(const struct surface *surface)
{
    return labs(surface->step_x) > labs(surface->step_y);
}

/* The bytes from one row of memory to the next. */
static inline ptrdiff_t surface_pitch(const struct surface *surface)
{
    return labs(surface_is_sideways(surface) ? surface->step_x : surface->step_y);
}

static inline struct box surface_bounds(const struct surface *surface)
{
    return (struct box){0, 0, surface->width - 1, surface->height - 1};
}

static inline uint8_t *surface_address(const struct surface *surface, int32_t x, int32_t y)
{
    return surface->origin + x * surface->step_x + y * surface->step_y;
}

/* A box as it lies in memory: runs of adjacent pixels, a pitch apart. */
struct memory_block {
    uint8_t *first;
    size_t run_length, runs;
    ptrdiff_t pitch;
};

/* The box is inside the surface, and is not empty. */
struct memory_block surface_block(const struct surface *surface, struct box box);

/* These take coordinates inside the surface. */
uint32_t surface_get(const struct surface *surface, int32_t x, int32_t y);
void surface_put(const struct surface *surface, int32_t x, int32_t y, uint32_t pixel);
/* Writes pixels x0..x1 of a row as 8-bit red, green and blue. */
void surface_read_rgb(const struct surface *surface, int32_t x0, int32_t x1, int32_t y,
                      uint8_t *rgb);
/* The same with 16 bits a channel, high byte first. */
void surface_read_deep_rgb(const struct surface *surface, int32_t x0, int32_t x1, int32_t y,
                           uint8_t *rgb);

/* These crop the box to the surfaces, and go in memory order whatever the rotation. */
void surface_fill(const struct surface *surface, struct box box, uint32_t pixel);
/* The two may differ in size, pitch, rotation and format. */
void surface_copy(const struct surface *to, const struct surface *from, struct box box);
