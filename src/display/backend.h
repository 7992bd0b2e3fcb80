/* What a backend calls as its outputs come, change and go. */
#pragma once

#include "state.h"

void display_init(struct display *display, const struct display_backend *backend, struct loop *loop,
                  const struct display_options *options);
void output_init(struct output *output, struct display *display);
/* Takes over an output that has a picture. There must be room. */
void display_add_output(struct display *display, struct output *output);
/* Moves to new pages. A failure changes nothing. */
bool output_rebuild(struct output *output, const struct output_config *config, bool keep_picture,
                    struct problem *problem);
/* Tells the listener what changed. The backend has no update running for an inactive output. */
void output_set_presence(struct output *output, bool connected, bool active);
