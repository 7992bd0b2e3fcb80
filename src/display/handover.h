/*
 * The handover: what was on the screen before us, such as a boot splash, stays there until the
 * first picture is ready. That is when drawing pauses, or when somebody asks to have it shown.
 */
#pragma once

#include "state.h"

void handover_begin(struct display *display);
/* These do nothing once it has ended. It ends from the event loop, never inside them. */
void handover_note_drawing(struct display *display);
void handover_hurry(struct display *display);
