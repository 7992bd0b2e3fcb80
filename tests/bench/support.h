/* What every part of the benchmark needs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

double seconds_now(void);
/* Sorts the values. A share of 0.5 gives the median. */
double percentile(double *values, size_t count, double share);
void *allocate(size_t size);
/* Exits, with errno's text. */
__attribute__((noreturn)) void fail_to(const char *what);

static inline void require(bool condition, const char *what)
{
    if (!condition)
        fail_to(what);
}

/* Black XRGB8888 in ordinary pages, like a dumb buffer's, and already faulted in. */
struct picture {
    uint32_t *pixels;
    int32_t width, height;
};

struct picture picture_create(int32_t width, int32_t height);
void picture_destroy(struct picture picture);
size_t picture_bytes(struct picture picture);
size_t picture_count_lit(struct picture picture);
