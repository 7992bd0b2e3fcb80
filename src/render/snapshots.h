/*
 * Keeps a page as it was for each reader that takes many steps, without making anyone who draws
 * wait for it: rows that a reader still needs are copied just before they change.
 */
#pragma once

#include "raster/snapshot.h"

enum {
    /* What the copies could come to. A further reader waits, unless it would be the only one. */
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
    size_t size;
    void *memory; /* NULL until a row is saved */
    bool ran_out_of_memory;
    struct open_snapshot *next;
};

/* Zeroed, it is ready. */
struct snapshots {
    struct open_snapshot *first;
    size_t size;
};

bool snapshots_have_room(const struct snapshots *snapshots, const struct surface *page);
/* NULL when memory runs out. */
struct open_snapshot *snapshots_open(struct snapshots *snapshots, struct page_name name,
                                     const struct surface *page, struct box needed);
void snapshots_close(struct snapshots *snapshots, struct open_snapshot *open);

/* Call it before the box of that page changes. */
void snapshots_save(struct snapshots *snapshots, struct page_name name, const struct surface *page,
                    struct box box);
/* Call it before each step of reading, as the page may have moved. False if rows have been lost. */
bool snapshot_renew(struct open_snapshot *open, const struct surface *page);
