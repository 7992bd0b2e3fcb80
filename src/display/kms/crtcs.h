/* Which CRTC drives which output. CRTCs differ in what they can do, and only a test tells. */
#pragma once

#include "kms_state.h"

/* Lists the card's CRTCs, unless that has been done. */
void crtcs_read(struct kms_display *kms, const drmModeRes *resources);
/* Gives the output a free CRTC, if there is one, and in any case a plane that lists its formats. */
void crtcs_guess(struct kms_output *output);
/*
 * Tests the state with its routes on other CRTCs, and keeps the first assignment that the card
 * accepts. Returns false with nothing changed.
 */
bool crtcs_reassign(const struct card_state *state);
