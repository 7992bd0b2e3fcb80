/* Gathers the outputs into one state for the whole card, and tests or sets it. */
#pragma once

#include "kms_state.h"

/*
 * With this output, which need not be in the display's list yet, on this page. The test moves
 * outputs to other CRTCs if only that makes the card accept them.
 */
bool commit_test(struct kms_output *output, const struct page *page, struct problem *problem);
bool commit_page(struct kms_output *output, const struct page *page, struct problem *problem);
/* With every output that has a CRTC on its front page. */
bool commit_all(struct kms_display *kms, struct problem *problem);
/* The same after a change to a route, but only a test during the handover. 0 or a negative errno.
 */
int commit_change(struct kms_display *kms);
