/*
 * The cursor. Without one in hardware, the picture moves to a shadow for as long as the cursor
 * shows, and the arrow is painted only on the copy that is scanned out.
 */
#pragma once

#include "state.h"

bool cursor_show(struct display *display, bool visible, struct problem *problem);
void cursor_move(struct display *display, int32_t x, int32_t y);
/* Shows it afresh, after outputs, their pages or the card's planes have changed. */
void cursor_restore(struct display *display);
