/* A page is one screenful of mapped memory. */
#pragma once

#include "base/problem.h"
#include "raster/damage.h"
#include "raster/surface.h"

/* Pixels as the panel scans them. Zeroed, there is no page. */
struct page {
    struct surface surface;
    size_t size;
    uint32_t handle, framebuffer; /* the backend's */
    struct damage stale;          /* where it may differ from the picture, in picture coordinates */
};

/* Both start black, and have the size, pitch and format of an unrotated surface. */
bool page_create_in_memory(const struct surface *layout, struct page *page,
                           struct problem *problem);
/* Shared memory in small pages, as a card's is. /proc/PID/maps lists it as kmsdraw-card. */
bool page_create_like_a_card(const struct surface *layout, struct page *page,
                             struct problem *problem);
/* Zeroed memory is not yet black in a format with alpha. */
void page_make_opaque(const struct page *page);
void page_unmap(struct page *page);
