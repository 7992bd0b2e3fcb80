/*
 * Megabytes that are filled once and soon given back. They come in huge pages where the kernel has
 * them, as a fault for each small page can cost more than the work that fills it.
 */
#pragma once

#include <stddef.h>

enum {
    HUGE_PAGE = 2 << 20,
};

/* Keeps the contents. `memory` is NULL, and `size` 0, at first. NULL, changing nothing, on failure.
 */
void *large_memory_resize(void *memory, size_t size, size_t new_size);
/* Also takes NULL. */
void large_memory_free(void *memory, size_t size);
