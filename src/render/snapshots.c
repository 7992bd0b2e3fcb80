#include "snapshots.h"

#include <stdlib.h>

#include "base/large_memory.h"

static size_t size_of(const struct surface *page)
{
    return (size_t)page->width * (size_t)page->height * surface_pixel_size(page);
}

bool snapshots_have_room(const struct snapshots *snapshots, const struct surface *page)
{
    return !snapshots->first || snapshots->size + size_of(page) <= SNAPSHOTS_LIMIT;
}

struct open_snapshot *snapshots_open(struct snapshots *snapshots, struct page_name name,
                                     const struct surface *page, struct box needed)
{
    struct open_snapshot *open = malloc(sizeof *open);
    if (!open)
        return NULL;
    *open = (struct open_snapshot){.snapshot = {.live = *page, .needed = needed},
                                   .page = name,
                                   .size = size_of(page),
                                   .next = snapshots->first};
    snapshots->first = open;
    snapshots->size += open->size;
    return open;
}

void snapshots_close(struct snapshots *snapshots, struct open_snapshot *open)
{
    struct open_snapshot **link = &snapshots->first;
    while (*link != open)
        link = &(*link)->next;
    *link = open->next;
    snapshots->size -= open->size;
    large_memory_free(open->memory, open->size);
    free(open);
}

/* Turned as the page is, so that copies go in memory order. Only saved rows become resident. */
static bool make_copy(struct open_snapshot *open, const struct surface *page)
{
    void *memory = large_memory_resize(NULL, 0, open->size);
    if (!memory)
        return false;
    bool is_sideways = surface_is_sideways(page);
    int32_t across = is_sideways ? page->height : page->width;
    struct surface plain = surface_over(memory, across, is_sideways ? page->width : page->height,
                                        (size_t)across * surface_pixel_size(page), page->format);
    enum rotation rotation = is_sideways ? (page->step_x > 0 ? ROTATE_90 : ROTATE_270)
                                         : (page->step_x > 0 ? ROTATE_0 : ROTATE_180);
    open->memory = memory;
    open->snapshot.saved = surface_rotated(&plain, rotation);
    return true;
}

static bool is_alike(const struct surface *a, const struct surface *b)
{
    return a->width == b->width && a->height == b->height && a->format == b->format;
}

static void save(struct open_snapshot *open, const struct surface *page, struct box box)
{
    struct snapshot *snapshot = &open->snapshot;
    box = box_intersect(box, snapshot->needed);
    if (box_is_empty(box) || open->ran_out_of_memory || !is_alike(page, &snapshot->live))
        return;
    open->ran_out_of_memory = !open->memory && !make_copy(open, page);
    int32_t last = open->ran_out_of_memory ? -1 : box.y1 / SNAPSHOT_STRIP_ROWS;
    for (int32_t first = box.y0 / SNAPSHOT_STRIP_ROWS, end; first <= last; first = end + 1) {
        for (end = first; end <= last && !snapshot->is_saved[end]; end++)
            snapshot->is_saved[end] = true;
        surface_copy(&snapshot->saved, page,
                     (struct box){snapshot->needed.x0, first * SNAPSHOT_STRIP_ROWS,
                                  snapshot->needed.x1, end * SNAPSHOT_STRIP_ROWS - 1});
    }
}

void snapshots_save(struct snapshots *snapshots, struct page_name name, const struct surface *page,
                    struct box box)
{
    for (struct open_snapshot *open = snapshots->first; open; open = open->next) {
        if (open->page.output == name.output && open->page.is_frame == name.is_frame)
            save(open, page, box);
    }
}

bool snapshot_renew(struct open_snapshot *open, const struct surface *page)
{
    struct snapshot *snapshot = &open->snapshot;
    if (is_alike(page, &snapshot->live)) {
        snapshot->live = *page;
        return !open->ran_out_of_memory;
    }
    for (int32_t y = snapshot->needed.y0; y <= snapshot->needed.y1; y++) {
        if (!snapshot->is_saved[y / SNAPSHOT_STRIP_ROWS])
            return false;
    }
    return true;
}
