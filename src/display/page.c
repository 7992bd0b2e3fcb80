#include "page.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    /* Past this, one long line could fault in so many huge pages that other clients would wait. */
    HUGE_PAGES_LIMIT = 160 << 20,
};

static size_t size_of(const struct surface *layout)
{
    return (size_t)layout->step_y * (size_t)layout->height;
}

static bool take_mapping(void *memory, const struct surface *layout, struct page *page,
                         struct problem *problem)
{
    if (memory == MAP_FAILED) {
        return problem_set(problem, "out of memory for a %dx%d picture; use a smaller mode",
                           layout->width, layout->height);
    }
    *page = (struct page){.surface = *layout, .size = size_of(layout)};
    page->surface.origin = memory;
    page_make_opaque(page);
    return true;
}

bool page_create_in_memory(const struct surface *layout, struct page *page, struct problem *problem)
{
    size_t size = size_of(layout);
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    /* With small pages, a steep line would meet a new one at every step. */
    if (memory != MAP_FAILED)
        madvise(memory, size, size <= HUGE_PAGES_LIMIT ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    return take_mapping(memory, layout, page, problem);
}

bool page_create_like_a_card(const struct surface *layout, struct page *page,
                             struct problem *problem)
{
    void *memory = MAP_FAILED;
    int fd = memfd_create("kmsdraw-card", MFD_CLOEXEC);
    if (fd >= 0 && ftruncate(fd, (off_t)size_of(layout)) == 0)
        memory = mmap(NULL, size_of(layout), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (fd >= 0)
        close(fd);
    return take_mapping(memory, layout, page, problem);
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
