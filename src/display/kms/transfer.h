/* Sends flushes, flips and the cursor's moves to the kernel, from threads, as each can block. */
#pragma once

#include "kms_state.h"

bool transfer_init(struct kms_output *output);
void transfer_finish(struct kms_output *output);

/* Calls of struct display_backend. */
bool transfer_flush(struct output *base, const struct page *page, const struct damage *damage);
bool transfer_flip(struct output *base, const struct page *page, const struct damage *damage);

void transfer_read_events(int fd);
/* Waits for the running flush or flip, and does not call update_finished() for it. */
void transfer_settle(struct kms_output *output);
/*
 * Before a commit that may be a full modeset, which nothing may overtake: waits for the output's
 * transfer and the cursor's move, and drops the queued ones. The commit shows the whole picture.
 */
void transfer_interrupt(struct kms_output *output);

/*
 * The hardware cursor. It uses the legacy calls under atomic mode setting too: only they move it
 * without waiting for a vblank, and without being refused while a flip is pending.
 */
bool cursor_plane_init(struct kms_display *kms);
/* Waits for a move that is under way, and forgets the next. */
void cursor_plane_settle(struct kms_display *kms);

/* Calls of struct display_backend. */
bool cursor_plane_show(struct output *base, bool visible);
void cursor_plane_move(struct output *base, int32_t x, int32_t y);
