#include "support.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

double percentile(double *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, compare);
    return values[(size_t)(share * (double)(count - 1) + 0.5)];
}

void fail_to(const char *what)
{
    fprintf(stderr, "bench: cannot %s: %s\n", what, strerror(errno));
    exit(EXIT_FAILURE);
}

void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    require(memory != NULL, "allocate");
    return memory;
}

size_t picture_bytes(struct picture picture)
{
    return (size_t)picture.width * (size_t)picture.height * sizeof *picture.pixels;
}

struct picture picture_create(int32_t width, int32_t height)
{
    struct picture picture = {NULL, width, height};
    size_t size = picture_bytes(picture);
    picture.pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(picture.pixels != MAP_FAILED, "map a picture");
    madvise(picture.pixels, size, MADV_NOHUGEPAGE);
    memset(picture.pixels, 0, size);
    return picture;
}

void picture_destroy(struct picture picture)
{
    munmap(picture.pixels, picture_bytes(picture));
}

size_t picture_count_lit(struct picture picture)
{
    size_t lit = 0;
    for (size_t i = 0; i < picture_bytes(picture) / sizeof *picture.pixels; i++)
        lit += (picture.pixels[i] & 0xffffff) != 0;
    return lit;
}
