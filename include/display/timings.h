/* A mode as the signal carries it: the numbers of a modeline. */
#pragma once

#include <stdint.h>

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
