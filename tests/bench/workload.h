/* Seeded lists of shapes, as values for the peers and as text for the daemon. */
#pragma once

#include <stdio.h>

#include "support.h"

enum {
    WHITE = 0xffffff,
    DASH_LENGTH = 4,
    TEXT_SIZE = 16,
    TEXT_ROOM = 32,
};

/* With what a row's `size` means. */
enum kind {
    KIND_POINT,
    KIND_LINE,          /* the pixels that it lights; 0 for a line between random points */
    KIND_POLYLINE,      /* the points of a graph across the screen */
    KIND_TRAIL,         /* the same, by move and to */
    KIND_RECT,          /* the side */
    KIND_FILL_RECT,     /* the side */
    KIND_CIRCLE,        /* the radius */
    KIND_FILL_CIRCLE,   /* the radius */
    KIND_FILL_TRIANGLE, /* the side of the square that holds it */
    KIND_TEXT,
};

enum trait {
    AT_4K = 1,
    UPPER_CASE = 2,
    FRACTIONS = 4,
    COLORS = 8,
    XOR = 16,
    DASHED = 32,
    ANTIALIASED = 64,
};

struct row {
    const char *name;
    enum kind kind;
    int32_t size, pen_width;
    unsigned traits;
    size_t count; /* enough to time, and few enough for one frame */
    double mark;  /* the speed wanted, in times the peer's */
};

extern const struct row rows[];
extern const size_t row_count;

struct vertex {
    float x, y;
};

struct workload {
    const struct row *row;
    int32_t width, height;
    size_t count;   /* of shapes; lower it to draw only the first of them */
    size_t corners; /* vertices in each shape: a circle has its centre, and a rect two corners */
    struct vertex *vertices;
};

struct workload workload_create(const struct row *row);
void workload_destroy(struct workload *workload);
uint32_t workload_color(size_t shape);
void workload_words(size_t shape, char words[TEXT_ROOM]);
/* Writes the commands that set the pen and draw the shapes. */
void workload_print(const struct workload *workload, FILE *stream);
