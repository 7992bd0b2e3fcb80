/* What users set on a monitor beside its mode: its power, and its connector's properties. */
#pragma once

#include "kms_state.h"

/* Calls of struct display_backend. */
bool controls_set_power(struct output *base, struct problem *problem);
bool controls_list_properties(const struct output *base, struct buffer *text,
                              struct problem *problem);
bool controls_set_property(struct output *base, const char *name, const char *word,
                           struct problem *problem);

/* Brings the output's state up to date with its connector and with what users have set. */
void controls_update_state(struct kms_output *output);
/*
 * Goes back to how things were before any user, custom timings included, from the next commit.
 * Returns whether anything had been set.
 */
bool controls_reset(struct kms_output *output);
/* At exit: gives the connector's properties their old values at once. */
void controls_restore(const struct kms_output *output);
