/* Follows the card and its monitors as they come and go, and as other programs hold the card. */
#pragma once

#include "kms_state.h"

bool scan_init(struct kms_display *kms);
/* The first scan, which waits for its probes. False if the start is refused. */
bool scan_at_start(struct kms_display *kms, struct problem *problem);
/* Something may have changed. The probes run on a thread, as one can take most of a second. */
void scan_soon(struct kms_display *kms);
/* Whether we have no card, or only the firmware's, which some real drivers leave in place, dead. */
bool scan_wants_card(const struct kms_display *kms);
void scan_lose_card(struct kms_display *kms);
/* Waits for a probe that is running, and starts no other. */
void scan_stop(struct kms_display *kms);
void scan_close_card(struct kms_display *kms);
