#include "page.h"

#include <sys/mman.h>

bool page_create_in_memory(int32_t width, int32_t height, enum pixel_format format,
                           struct page *page, struct problem *problem)
{
    size_t pitch = (size_t)width * format_layouts[format].pixel_size;
    size_t size = pitch * (size_t)height;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        return problem_set(problem, "out of memory for a %dx%d picture; use a smaller mode", width,
                           height);
    }
    /* Scanout memory has small pages, and timings taken here should hold there. */
    madvise(memory, size, MADV_NOHUGEPAGE);
    *page =
        (struct page){.surface = surface_over(memory, width, height, pitch, format), .size = size};
    page_make_opaque(page);
    return true;
}

void page_make_opaque(const struct page *page)
{
    uint32_t black = format_layouts[page->surface.format].alpha_bits;
    if (black)
        surface_fill(&page->surface, BOX_EVERYWHERE, black);
}

void page_unmap(struct page *page)
{
    if (page->size)
        munmap(page->surface.origin, page->size);
    *page = (struct page){0};
}
