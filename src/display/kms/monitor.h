/* Gives each monitor an output and a CRTC, and tells of those that come and go. */
#pragma once

#include "kms_state.h"

/*
 * Matches the outputs to the probe's connectors, and lights them. False if a monitor could not be
 * lit. With `strict`, the first must have the mode that was asked for.
 */
bool monitors_update(struct kms_display *kms, struct probe *probe, bool strict,
                     struct problem *problem);
/* Makes active an output that a commit has lit. */
void monitor_announce(struct kms_output *output);
/* The end of the handover. */
void monitors_take_screen(struct display *display);
void monitors_deactivate(struct kms_display *kms);
/* The card has gone. The outputs wait for the monitors of the next. */
void monitors_disconnect(struct kms_display *kms);
/* Before the card is closed: the inactive outputs' pictures move to ordinary memory. */
void monitors_leave_card(struct kms_display *kms);
/* Frees all but the structure itself. */
void monitor_finish(struct kms_output *output);
