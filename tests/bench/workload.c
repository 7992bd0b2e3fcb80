#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

static int32_t below(unsigned short seed[3], int32_t limit)
{
    return (int32_t)(erand48(seed) * limit);
}

/* In any direction, wholly on the screen, and lighting exactly `length` pixels. */
static struct line line_of_length(unsigned short seed[3], const struct workload *workload)
{
    double angle = 2 * M_PI * erand48(seed);
    double scale = (workload->length - 1) / fmax(fabs(cos(angle)), fabs(sin(angle)));
    int32_t dx = (int32_t)lround(scale * cos(angle));
    int32_t dy = (int32_t)lround(scale * sin(angle));
    int32_t x = below(seed, workload->width - abs(dx)) + max32(-dx, 0);
    int32_t y = below(seed, workload->height - abs(dy)) + max32(-dy, 0);
    return (struct line){x, y, x + dx, y + dy};
}

static struct line line_between_points(unsigned short seed[3], const struct workload *workload)
{
    struct line line;
    line.x0 = below(seed, workload->width);
    line.y0 = below(seed, workload->height);
    line.x1 = below(seed, workload->width);
    line.y1 = below(seed, workload->height);
    return line;
}

struct workload workload_create(int32_t width, int32_t height, int32_t length, size_t count)
{
    unsigned short seed[3] = {1, (unsigned short)width, (unsigned short)length};
    struct workload workload = {width, height, length, allocate(count * sizeof *workload.lines),
                                count, 0};
    for (size_t i = 0; i < count; i++) {
        struct line line =
            length > 0 ? line_of_length(seed, &workload) : line_between_points(seed, &workload);
        workload.lines[i] = (struct inked_line){line, WHITE};
        workload.pixels += (uint64_t)line_pixel_count(line);
    }
    return workload;
}

char *workload_text(const struct workload *workload, size_t *size)
{
    char *text;
    FILE *stream = open_memstream(&text, size);
    require(stream != NULL, "allocate");
    for (size_t i = 0; i < workload->count; i++) {
        struct line line = workload->lines[i].line;
        fprintf(stream, "line %d %d %d %d\n", line.x0, line.y0, line.x1, line.y1);
    }
    fputs("sync\n", stream);
    require(fclose(stream) == 0, "allocate");
    return text;
}

struct surface *screen_create(int32_t width, int32_t height)
{
    size_t pitch = 4 * (size_t)width;
    size_t size = pitch * (size_t)height;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(memory != MAP_FAILED, "map a screen");
    madvise(memory, size, MADV_NOHUGEPAGE);
    memset(memory, 0, size);
    struct surface *screen = allocate(sizeof *screen);
    *screen = surface_over(memory, width, height, pitch, FORMAT_XRGB8888);
    return screen;
}

void screen_destroy(void *screen)
{
    struct surface *surface = screen;
    munmap(surface->origin, (size_t)(surface->step_y * surface->height));
    free(surface);
}
