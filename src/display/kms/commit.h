/* Gives the outputs CRTCs, gathers them into one state for the whole card, and tests or sets it. */
#pragma once

#include "kms_state.h"

/* Lists the card's CRTCs, unless that has been done. */
void crtcs_read(struct kms_display *kms, const drmModeRes *resources);
/* Gives the output a free CRTC, if there is one, and in any case a plane that lists its formats. */
void crtcs_guess(struct kms_output *output);

/*
 * Tests or sets the state with this output on this page. It need not be in the display's list yet.
 * The test moves outputs to other CRTCs if only that makes the card accept them.
 */
bool commit_test(struct kms_output *output, const struct page *page, struct problem *problem);
bool commit_page(struct kms_output *output, const struct page *page, struct problem *problem);
/* Sets the state in which each output that has a CRTC shows its front page. */
bool commit_all(struct kms_display *kms, struct problem *problem);
/* Likewise, but during the handover it only tests. Returns 0 or a negative errno. */
int commit_change(struct kms_display *kms);
