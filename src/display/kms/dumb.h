/* Dumb buffers, mapped as pages. Drawing on one stays harmless after its card is pulled out. */
#pragma once

#include "../page.h"

/* False with errno set on failure. The page has no framebuffer yet. */
bool dumb_create(int fd, int32_t width, int32_t height, enum pixel_format format,
                 struct page *page);
bool dumb_add_framebuffer(int fd, struct page *page);
void dumb_destroy(int fd, struct page *page);
