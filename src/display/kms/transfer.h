/* Sends an output's flushes and flips to the kernel, from a thread, as either can block. */
#pragma once

#include "kms_state.h"

bool transfer_init(struct kms_output *output);
void transfer_finish(struct kms_output *output);

/* Calls of struct display_backend. */
bool transfer_flush(struct output *base, const struct page *page, const struct damage *damage);
bool transfer_flip(struct output *base, const struct page *page, const struct damage *damage);

void transfer_read_events(int fd);
/* Waits for the running one, and does not call update_finished() for it. */
void transfer_settle(struct kms_output *output);
/*
 * Before a commit that may be a full modeset, which nothing may overtake: waits for the output's
 * transfer and the cursor's move, and drops the queued ones. The commit shows the whole picture.
 */
void transfer_interrupt(struct kms_output *output);
