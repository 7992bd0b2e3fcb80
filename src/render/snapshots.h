/*
 * Keeps a page as it was for each reader that takes many steps. Just before anyone draws there, the
 * squares that will change are saved, if a reader still needs them.
 */
#pragma once

#include "base/step.h"
#include "raster/snapshot.h"

enum {
    /*
     * What the saved squares may come to. A further reader waits, unless it would be the only one.
     * If that one's picture is larger than this, drawing may have to wait for it.
     */
    SNAPSHOTS_LIMIT = 128 << 20,
};

/* An output's picture, or the page on which its next frame is being drawn. */
struct page_name {
    size_t output;
    bool is_frame;
};

struct open_snapshot {
    struct snapshot snapshot;
    struct page_name page;
    size_t square_count;
    size_t held;     /* squares that are saved and still needed */
    size_t released; /* the squares before this one are no longer needed */
    bool ran_out_of_memory;
    struct open_snapshot *next;
};

/* Zeroed, it is ready. */
struct snapshots {
    struct open_snapshot *first;
    size_t size;            /* if every square were saved */
    uint32_t saved_in_step; /* squares since the last STEP_MORE */
};

bool snapshots_have_room(const struct snapshots *snapshots, const struct surface *page);
/* NULL when memory runs out. */
struct open_snapshot *snapshots_open(struct snapshots *snapshots, struct page_name name,
                                     const struct surface *page, struct box needed);
void snapshots_close(struct snapshots *snapshots, struct open_snapshot *open);

/*
 * The box of that page may change once this gives STEP_DONE. With `at_once` it always does,
 * whatever the time and memory.
 */
enum step snapshots_save(struct snapshots *snapshots, struct page_name name,
                         const struct surface *page, struct box box, bool at_once);
/* Frees the squares that the reader has passed. Returns whether there were any. */
bool snapshot_release(struct open_snapshot *open);
/* Call it before each step of reading, as the page may have moved. False if pixels have been lost.
 */
bool snapshot_renew(struct open_snapshot *open, const struct surface *page);
