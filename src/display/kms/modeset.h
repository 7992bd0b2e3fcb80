/* Chooses a mode and a format for an output, and gives it pages that the card accepts. */
#pragma once

#include "kms_state.h"

/*
 * For a monitor that is about to be lit. Unless `strict`, a mode that it lacks gives way to its
 * preferred one.
 */
bool modeset_prepare(struct kms_output *output, bool strict, struct problem *problem);

/* Calls of struct display_backend. */
bool modeset_change(struct output *base, struct mode_request request, struct problem *problem);
bool modeset_create_page(struct output *base, const struct output_config *config, struct page *page,
                         struct problem *problem);
void modeset_destroy_page(struct output *base, struct page *page);
bool modeset_accept_page(struct output *base, const struct page *page, struct problem *problem);
