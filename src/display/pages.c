/* Where an output's picture lives: in the backend's pages, or in shadow pages in front of them. */
#include "display/backend.h"

#include <sys/mman.h>

void page_make_opaque(const struct page *page)
{
    uint32_t black = format_layouts[page->surface.format].alpha_bits;
    if (black)
        surface_fill(&page->surface, BOX_EVERYWHERE, black);
}

bool page_create_in_memory(const struct layout *layout, struct page *page, struct problem *problem)
{
    int32_t width = layout->mode.width;
    int32_t height = layout->mode.height;
    size_t pitch = (size_t)width * format_layouts[layout->format].pixel_size;
    size_t size = pitch * (size_t)height;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        return problem_set(problem, "out of memory for a %dx%d picture; use a smaller mode", width,
                           height);
    }
    /* Scanout memory has small pages, and timings taken here should hold there. */
    madvise(memory, size, MADV_NOHUGEPAGE);
    *page = (struct page){.surface = surface_over(memory, width, height, pitch, layout->format),
                          .size = size};
    page_make_opaque(page);
    return true;
}

void page_unmap(struct page *page)
{
    if (page->size)
        munmap(page->surface.origin, page->size);
    *page = (struct page){0};
}

static void free_shadow(struct page_pair *pair)
{
    page_unmap(&pair->front);
    page_unmap(&pair->back);
}

static void free_scanout(struct output *output, struct page_pair *pair)
{
    if (pair->front.size)
        output->display->backend->destroy_page(output, &pair->front);
    if (pair->back.size)
        output->display->backend->destroy_page(output, &pair->back);
    *pair = (struct page_pair){0};
}

void output_free_pages(struct output *output)
{
    free_shadow(&output->shadow);
    free_scanout(output, &output->scanout);
}

struct surface output_view(const struct output *output, const struct page *page)
{
    return surface_rotated(&page->surface, output->state.rotation);
}

struct page_pair *output_drawn_pages(struct output *output)
{
    return output->shadow.front.size ? &output->shadow : &output->scanout;
}

void output_update_views(struct output *output)
{
    const struct page_pair *drawn = output_drawn_pages(output);
    output->state.shadow = drawn == &output->shadow;
    output->picture = output_view(output, &drawn->front);
    if (output->frame_is_open)
        output->frame = output_view(output, &drawn->back);
}

static struct layout present_layout(const struct output *output)
{
    return (struct layout){output->state.mode, output->picture.format, output->state.rotation};
}

bool output_add_back_pages(struct output *output, struct problem *problem)
{
    struct layout layout = present_layout(output);
    if (output->has_card && !output->scanout.back.size &&
        !output->display->backend->create_page(output, &layout, &output->scanout.back, problem))
        return false;
    return !output->state.shadow || output->shadow.back.size ||
           page_create_in_memory(&layout, &output->shadow.back, problem);
}

static void copy_picture(const struct output *output, const struct page *to, enum rotation rotation)
{
    struct surface view = surface_rotated(&to->surface, rotation);
    if (to->size && output->picture.origin)
        surface_copy(&view, &output->picture, BOX_EVERYWHERE);
}

static void adopt(struct output *output, const struct layout *layout, struct page_pair scanout,
                  struct page_pair shadow)
{
    output_abandon_work(output);
    output_free_pages(output);
    output->scanout = scanout;
    output->shadow = shadow;
    output->has_card = true;
    output->frame_is_open = false;
    output->state.mode = layout->mode;
    output->state.rotation = layout->rotation;
    output->state.refresh_count = 0;
    output->state.refresh_time = loop_now();
    output_update_views(output);
    display_restore_cursor(output->display);
}

bool output_rebuild(struct output *output, const struct layout *layout, bool keep_picture,
                    struct problem *problem)
{
    const struct display *display = output->display;
    struct page_pair scanout = {.stale = BOX_EVERYWHERE};
    struct page_pair shadow = scanout;
    bool made = display->backend->create_page(output, layout, &scanout.front, problem) &&
                (!display->options.shadow || page_create_in_memory(layout, &shadow.front, problem));
    if (made && keep_picture) {
        copy_picture(output, &scanout.front, layout->rotation);
        copy_picture(output, &shadow.front, layout->rotation);
    }
    if (made && display->backend->show(output, &scanout.front, problem)) {
        if (keep_picture && output->modeset_wipes)
            copy_picture(output, &scanout.front, layout->rotation);
        adopt(output, layout, scanout, shadow);
        return true;
    }
    free_shadow(&shadow);
    free_scanout(output, &scanout);
    return false;
}

static void copy_pair(const struct output *output, struct page_pair *to, struct page_pair *from)
{
    surface_copy(&to->front.surface, &from->front.surface, BOX_EVERYWHERE);
    if (output->frame_is_open)
        surface_copy(&to->back.surface, &from->back.surface, BOX_EVERYWHERE);
    to->stale = from->stale = BOX_EVERYWHERE;
}

static bool enter_shadow(struct output *output, struct problem *problem)
{
    struct layout layout = present_layout(output);
    if (!page_create_in_memory(&layout, &output->shadow.front, problem) ||
        (output->frame_is_open && !page_create_in_memory(&layout, &output->shadow.back, problem))) {
        free_shadow(&output->shadow);
        return false;
    }
    copy_pair(output, &output->shadow, &output->scanout);
    return true;
}

bool output_use_shadow(struct output *output, bool shadow, struct problem *problem)
{
    shadow = shadow || output->display->options.shadow || !output->has_card;
    if (shadow == output->state.shadow)
        return true;
    if (shadow && !enter_shadow(output, problem))
        return false;
    if (!shadow) {
        copy_pair(output, &output->scanout, &output->shadow);
        free_shadow(&output->shadow);
    }
    output_update_views(output);
    return true;
}

bool output_leave_card(struct output *output, struct problem *problem)
{
    if (!output_use_shadow(output, true, problem))
        return false;
    free_scanout(output, &output->scanout);
    output->has_card = false;
    return true;
}
