/* The line benchmark: seeded workloads, and the contenders that draw them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "raster/line.h"

enum {
    WHITE = 0xffffff,
};

struct workload {
    int32_t width, height;
    int32_t length; /* pixels in each line; 0 for lines between random points */
    struct inked_line *lines;
    size_t count;
    uint64_t pixels;
};

struct workload workload_create(int32_t width, int32_t height, int32_t length, size_t count);
/* The lines as protocol text, followed by `sync`. */
char *workload_text(const struct workload *workload, size_t *size);

/* Only `draw` is timed. It returns once every pixel is written. */
struct contender {
    const char *name;
    void *(*prepare)(const struct workload *workload);
    void (*draw)(void *state, const struct workload *workload);
    void (*finish)(void *state);
};

extern const struct contender daemon_contender, xvfb_contender;
extern const struct contender sdl_contender, opencv_contender, gd_contender, cairo_contender;

/* Black XRGB8888 in ordinary pages, like a dumb buffer's, and already faulted in. */
struct surface *screen_create(int32_t width, int32_t height);
void screen_destroy(void *screen);

/* A kmsdrawd of the benchmark's own. */
struct daemon {
    int process;
    char folder[32], path[48];
};

struct daemon daemon_start(int32_t width, int32_t height);
void daemon_stop(struct daemon *daemon);
int daemon_connect(const struct daemon *daemon);
/* Sends text that ends in `sync`, and waits for the `ok`. */
void daemon_ask(int connection, const char *text, size_t size);

/* Each prints a table. */
void measure_lines(void);
void measure_fills(void);
void measure_latency(void);
void measure_growth(void);

double seconds_now(void);
/* Sorts the values. A share of 0.5 gives the median. */
double percentile(double *values, size_t count, double share);
void *allocate(size_t size);
/* Exits, with errno's text, unless the condition holds. */
void require(bool condition, const char *what);
