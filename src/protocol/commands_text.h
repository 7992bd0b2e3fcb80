/* The commands that set and measure text, and where a line of it goes. */
#pragma once

#include "call.h"

bool handle_align(struct call *call);
bool handle_background(struct call *call);
bool handle_encoding(struct call *call);
bool handle_font(struct call *call);
bool handle_measure(struct call *call);

/*
 * Moves the point to the text's top left, and gives the box of its background, which may be empty.
 * It also fails, with no problem set, if the line must wait for fonts.
 */
bool place_text(struct call *call, struct text text, struct point *point, struct box *background);
