/* Video modes as plain values: their timings, their names, and requests for one. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "raster/pixel.h"
#include "video/signal.h"

/* The values are the kernel's, and X's. */
enum timing_flag {
    TIMING_POSITIVE_HSYNC = 1 << 0,
    TIMING_NEGATIVE_HSYNC = 1 << 1,
    TIMING_POSITIVE_VSYNC = 1 << 2,
    TIMING_NEGATIVE_VSYNC = 1 << 3,
    TIMING_INTERLACE = 1 << 4,
    TIMING_DOUBLE_SCAN = 1 << 5,
    TIMING_COMPOSITE_SYNC = 1 << 6,
    TIMING_POSITIVE_CSYNC = 1 << 7,
    TIMING_NEGATIVE_CSYNC = 1 << 8,
    TIMING_HSKEW = 1 << 9,
    TIMING_DOUBLE_CLOCK = 1 << 12,
    TIMING_HALF_CLOCK = 1 << 13,
};

/* In pixels across, and in lines down. */
struct axis_timings {
    uint16_t visible, sync_start, sync_end, total;
};

/* It has no padding, so two can be compared as bytes. */
struct timings {
    uint32_t kilohertz; /* 0 where there are no timings */
    struct axis_timings horizontal, vertical;
    uint16_t hskew, vscan;
    uint32_t flags;
};

/* Refreshes a second are the first of these over the second. Each field is a refresh. */
static inline uint64_t timings_pixel_rate(const struct timings *timings)
{
    return (uint64_t)timings->kilohertz * 1000 * (timings->flags & TIMING_INTERLACE ? 2 : 1);
}

static inline uint64_t timings_pixel_count(const struct timings *timings)
{
    return (uint64_t)timings->horizontal.total * timings->vertical.total *
           (timings->flags & TIMING_DOUBLE_SCAN ? 2 : 1) * (timings->vscan ? timings->vscan : 1);
}

/* The size as the panel scans it, before rotation, and its exact refreshes a second. */
struct mode {
    int32_t width, height;
    uint32_t refresh_numerator, refresh_denominator;
    bool preferred, interlaced;
    /*
     * Among a monitor's modes of one name: 1 for that which the name chooses, and from 2 for the
     * others. 0 for custom timings.
     */
    uint32_t number;
    struct timings timings;
};

static inline double mode_hertz(const struct mode *mode)
{
    return (double)mode->refresh_numerator / mode->refresh_denominator;
}

struct mode_request {
    int32_t width, height;  /* 0 for the preferred mode */
    uint32_t millihertz;    /* 0 for any */
    bool interlaced;        /* if not, either kind fits, unless there is a number */
    uint32_t number;        /* 0 for any */
    struct timings timings; /* if there are any, the mode has them, listed or not */
    bool is_current;        /* the mode that is lit already, in place of all the above */
    /* An output keeps its format and its signal through a request that has none. */
    bool has_format, has_signal;
    enum pixel_format format;
    struct video_signal signal;
};

/* How the name of a mode rounds its rate. */
#define MODE_RATE_FORMAT "%.5g"

/* How commands, replies and the test card name a mode. */
struct mode_name {
    char string[56];
};

/* The size and rate alone, which several modes may share. */
static inline struct mode_name mode_name(const struct mode *mode)
{
    struct mode_name name;
    snprintf(name.string, sizeof name.string, "%dx%d@" MODE_RATE_FORMAT, mode->width, mode->height,
             mode_hertz(mode));
    return name;
}

/* The name that chooses this mode and no other. */
static inline struct mode_name mode_unique_name(const struct mode *mode)
{
    struct mode_name name;
    size_t length =
        (size_t)snprintf(name.string, sizeof name.string, "%dx%d%s@" MODE_RATE_FORMAT, mode->width,
                         mode->height, mode->interlaced ? "i" : "", mode_hertz(mode));
    if (mode->number > 1)
        snprintf(name.string + length, sizeof name.string - length, "#%u", mode->number);
    return name;
}
