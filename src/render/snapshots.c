#include "snapshots.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    /* A millisecond or two, as each square is a fresh page of memory. */
    SQUARES_IN_A_STEP = 256,
};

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
    *open = (struct open_snapshot){
        .snapshot = {.live = *page, .needed = needed}, .page = name, .next = snapshots->first};
    open->square_count = snapshot_index(&open->snapshot, page->width - 1, page->height - 1) + 1;
    snapshots->first = open;
    snapshots->size += size_of(page);
    return open;
}

/* The flags follow the squares. */
static size_t mapping_size(const struct open_snapshot *open)
{
    return open->square_count * (snapshot_square_bytes(&open->snapshot) + sizeof(bool));
}

void snapshots_close(struct snapshots *snapshots, struct open_snapshot *open)
{
    struct open_snapshot **link = &snapshots->first;
    while (*link != open)
        link = &(*link)->next;
    *link = open->next;
    snapshots->size -= size_of(&open->snapshot.live);
    if (open->snapshot.squares)
        munmap(open->snapshot.squares, mapping_size(open));
    free(open);
}

/* In small pages, so that only saved squares become resident. */
static bool map_squares(struct open_snapshot *open)
{
    struct snapshot *snapshot = &open->snapshot;
    void *memory =
        mmap(NULL, mapping_size(open), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    madvise(memory, mapping_size(open), MADV_NOHUGEPAGE);
    snapshot->squares = memory;
    snapshot->is_saved =
        (bool *)snapshot->squares + open->square_count * snapshot_square_bytes(snapshot);
    return true;
}

static bool is_alike(const struct surface *a, const struct surface *b)
{
    return a->width == b->width && a->height == b->height && a->format == b->format;
}

static enum step save(struct snapshots *snapshots, struct open_snapshot *open,
                      const struct surface *page, struct box box, bool at_once)
{
    struct snapshot *snapshot = &open->snapshot;
    box = box_intersect(box, snapshot->needed);
    if (box_is_empty(box) || open->ran_out_of_memory || !is_alike(page, &snapshot->live))
        return STEP_DONE;
    open->ran_out_of_memory = !snapshot->squares && !map_squares(open);
    for (int32_t y = box.y0 & -SQUARE_SIDE; y <= box.y1 && snapshot->squares; y += SQUARE_SIDE) {
        for (int32_t x = box.x0 & -SQUARE_SIDE; x <= box.x1; x += SQUARE_SIDE) {
            if (snapshot->is_saved[snapshot_index(snapshot, x, y)])
                continue;
            if (!at_once && open->held * snapshot_square_bytes(snapshot) >= SNAPSHOTS_LIMIT)
                return STEP_BLOCKED;
            snapshot_save(snapshot, page, x, y);
            open->held++;
            if (!at_once && ++snapshots->saved_in_step % SQUARES_IN_A_STEP == 0)
                return STEP_MORE;
        }
    }
    return STEP_DONE;
}

enum step snapshots_save(struct snapshots *snapshots, struct page_name name,
                         const struct surface *page, struct box box, bool at_once)
{
    enum step step = STEP_DONE;
    for (struct open_snapshot *open = snapshots->first; open && step == STEP_DONE;
         open = open->next) {
        if (open->page.output == name.output && open->page.is_frame == name.is_frame)
            step = save(snapshots, open, page, box, at_once);
    }
    return step;
}

bool snapshot_release(struct open_snapshot *open)
{
    struct snapshot *snapshot = &open->snapshot;
    size_t end = box_is_empty(snapshot->needed) ? open->square_count
                                                : snapshot_index(snapshot, 0, snapshot->needed.y0);
    size_t held = open->held;
    for (; open->released < end; open->released++)
        open->held -= snapshot->is_saved && snapshot->is_saved[open->released];
    if (open->held == held)
        return false;
    size_t page_size = (size_t)getpagesize();
    madvise(snapshot->squares, end * snapshot_square_bytes(snapshot) / page_size * page_size,
            MADV_DONTNEED);
    return true;
}

bool snapshot_renew(struct open_snapshot *open, const struct surface *page)
{
    struct snapshot *snapshot = &open->snapshot;
    struct box box = snapshot->needed;
    if (is_alike(page, &snapshot->live)) {
        snapshot->live = *page;
        return !open->ran_out_of_memory;
    }
    if (box_is_empty(box) || !snapshot->is_saved)
        return box_is_empty(box);
    size_t columns = (size_t)(box.x1 / SQUARE_SIDE) - (size_t)(box.x0 / SQUARE_SIDE) + 1;
    for (int32_t y = box.y0 & -SQUARE_SIDE; y <= box.y1; y += SQUARE_SIDE) {
        if (memchr(snapshot->is_saved + snapshot_index(snapshot, box.x0, y), false, columns))
            return false;
    }
    return true;
}
