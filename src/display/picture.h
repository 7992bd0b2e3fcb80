/*
 * Where an output's picture lives. By default that is a shadow: pages of ordinary memory, from
 * which changes are streamed to the card's pages. Without a shadow, it is the card's pages
 * themselves.
 */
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

/* Notes which pages lack a change to the picture. Returns whether the card's front page does. */
bool picture_note_change(struct output *output, const struct damage *damage, bool is_on_card);
/* The box of the card's front page is to be streamed again, as its pixels or the cursor moved. */
void picture_note_stale(struct output *output, struct box box);

/*
 * Streaming brings the card's front page up to date with the shadow and the cursor, as they were at
 * its start or later. Each step may leave work with the display's help, and is false at the end.
 */
void picture_start_stream(struct output *output);
bool picture_step_stream(struct output *output);
/* What has not been streamed stays stale. */
void picture_stop_stream(struct output *output);
/* Streams at once all that is stale. Inside the box, both of the card's pages count as stale. */
void picture_compose(struct output *output, struct box box);

/* A frame is drawn on the back page, which may then change places with the front. */
bool picture_open_frame(struct output *output, bool overwritten, struct problem *problem);
bool picture_copy_to_frame(struct output *output);
/* `difference` is where the frame differs from the picture, or NULL to drop the frame. */
void picture_close_frame(struct output *output, const struct damage *difference);
