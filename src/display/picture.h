/* Where an output's picture lives: in the backend's pages, or in shadow pages in front of them. */
#pragma once

#include "state.h"

/* The shadow pages if there are any, else those of the backend. */
struct page_pair *picture_pages(struct output *output);
/* Moves to new pages, which the backend has accepted. A failure changes nothing. */
bool picture_rebuild(struct output *output, const struct output_config *config, bool keep_pixels,
                     struct problem *problem);
void picture_free(struct output *output);

/* Moves drawing into ordinary memory, or back unless it is needed there. Keeps an open frame. */
bool picture_use_shadow(struct output *output, bool shadow, struct problem *problem);
/* The card's pages are of no more use: the picture moves to ordinary memory. */
bool picture_leave_card(struct output *output, struct problem *problem);
/* Brings the box of the front scanout page up to date with the shadow and the cursor. */
void picture_compose(struct output *output, struct box box);

/* A frame is drawn on the back page, which may then change places with the front. */
bool picture_open_frame(struct output *output, bool overwritten, struct problem *problem);
bool picture_copy_to_frame(struct output *output);
void picture_close_frame(struct output *output, bool swap, struct box difference);
