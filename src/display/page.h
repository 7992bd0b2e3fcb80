/* A page is one screenful of mapped memory. */
#pragma once

#include "base/problem.h"
#include "raster/surface.h"

/* Pixels as the panel scans them. Zeroed, there is no page. */
struct page {
    struct surface surface;
    size_t size;
    uint32_t handle, framebuffer; /* the backend's */
};

/* It starts black. */
bool page_create_in_memory(int32_t width, int32_t height, enum pixel_format format,
                           struct page *page, struct problem *problem);
/* Zeroed memory is not yet black in a format with alpha. */
void page_make_opaque(const struct page *page);
void page_unmap(struct page *page);
