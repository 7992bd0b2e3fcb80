/*
 * The hardware cursor. It uses the legacy calls under atomic mode setting too: only they move it
 * without waiting for a vblank, and without being refused while a flip is pending.
 */
#pragma once

#include "kms_state.h"

bool cursor_plane_init(struct kms_display *kms);
/* Waits for a move that is under way, and forgets the next. */
void cursor_plane_settle(struct kms_display *kms);

/* Calls of struct display_backend. */
bool cursor_plane_show(struct output *base, bool visible);
void cursor_plane_move(struct output *base, int32_t x, int32_t y);
