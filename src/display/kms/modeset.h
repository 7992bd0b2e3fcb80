/* Chooses a mode and a format for an output, and gives it pages that the card accepts. */
#pragma once

#include "kms_state.h"

/*
 * For a monitor that is about to be lit. Unless `strict`, a mode that it lacks gives way to its
 * default one.
 */
bool modeset_prepare(struct kms_output *output, bool strict, struct problem *problem);
/*
 * After that has failed: lowers modes that nobody asked for until the card accepts them. An output
 * that gives way is left inactive and ready to be lit.
 */
bool modeset_step_down(struct kms_output *output);
/* Gives a new output that cannot be lit a picture in ordinary memory. */
bool modeset_prepare_dark(struct kms_output *output, struct problem *problem);
/* A user's request for a mode or format. With a signal in it, the picture is kept. */
bool modeset_change(struct kms_output *output, struct mode_request request,
                    struct problem *problem);

/* Calls of struct display_backend. */
bool modeset_create_page(struct output *base, const struct output_config *config, struct page *page,
                         struct problem *problem);
void modeset_destroy_page(struct output *base, struct page *page);
bool modeset_accept_page(struct output *base, const struct page *page, struct problem *problem);
