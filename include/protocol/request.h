/* What a command asks of the server, as plain values. */
#pragma once

#include "protocol/numbers.h"
#include "raster/line.h"
#include "raster/pattern.h"
#include "raster/shape.h"

enum drawing_kind {
    DRAWING_LINES, /* from a plain pen, between whole pixels: these can be batched */
    DRAWING_SHAPE,
    DRAWING_PATTERN,
};

struct line_list {
    const struct inked_line *items;
    size_t count;
};

/* What its pointers lead to lasts until the next command. */
struct drawing {
    enum drawing_kind kind;
    struct pen pen;
    union {
        struct line_list lines;
        struct shape shape;
        struct pattern_request pattern;
    };
};

enum request_kind {
    REQUEST_NONE,   /* the command is complete */
    REQUEST_LATER,  /* it is a query, and replies cannot be taken now */
    REQUEST_DRAW,   /* drawing */
    REQUEST_OUTPUT, /* name */
    REQUEST_FRAME,
    REQUEST_PRESENT,
    REQUEST_RATE,  /* rate */
    REQUEST_SLEEP, /* nanoseconds */
    REQUEST_SYNC,
    REQUEST_SCREENSHOT, /* image_format */
    REQUEST_INFO,
    REQUEST_STATS,
    REQUEST_OUTPUTS,
    REQUEST_MODES,
    REQUEST_MODE, /* mode */
    REQUEST_QUIT,
    REQUEST_WAIT_KEY, /* nanoseconds, or FOREVER */
    REQUEST_WAIT_CLICK,
    REQUEST_SUBSCRIBE, /* topics */
    REQUEST_UNSUBSCRIBE,
    REQUEST_CURSOR, /* visible */
};

#define FOREVER UINT64_MAX

enum image_format {
    IMAGE_PNG,
    IMAGE_PPM,
};

enum topic {
    TOPIC_KEY = 1 << 0,
    TOPIC_POINTER = 1 << 1,
    TOPIC_DISPLAY = 1 << 2,
};

/* So many a second. A numerator of 0 is no rate. */
struct rate {
    uint32_t numerator, denominator;
};

struct request {
    enum request_kind kind;
    union {
        struct drawing drawing;
        struct text name;
        struct rate rate;
        uint64_t nanoseconds;
        enum image_format image_format;
        struct size_and_rate mode;
        unsigned topics;
        bool visible;
    };
};
