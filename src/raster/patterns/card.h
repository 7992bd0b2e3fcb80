/* The overall test card: parts of the other patterns on a square of 24 by 24 cells. */
#pragma once

#include "pattern_layout.h"

void draw_card(const struct pattern_layout *layout);

/* The label, which goes on top. Sets the colour, clip and size of a pen that has a font, and the
 * corner. False if there is no room. */
bool place_card_label(const struct pattern_layout *layout, const char *label, struct pen *pen,
                      struct point *corner);
