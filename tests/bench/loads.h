/* The costliest scripts known for each kind of command, on a 4K screen. */
#pragma once

#include <stdio.h>

enum {
    LOAD_WIDTH = 3840,
    LOAD_HEIGHT = 2160,
};

/*
 * The script is `head`, `piece` so many times, and `tail`. In a piece, ? is a random point, and $ a
 * number that counts up from 100.
 */
struct load {
    const char *name;
    const char *head, *piece;
    size_t times;
    const char *tail;
};

extern const struct load loads[];
extern const size_t load_count;

/* Ends with `sync`. */
void load_print(const struct load *load, FILE *stream);
