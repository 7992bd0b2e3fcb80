/* What users set on a monitor beside its mode: its power, signal, properties and backlight. */
#pragma once

#include "kms_state.h"

/* Calls of struct display_backend. */
bool controls_set_power(struct output *base, struct problem *problem);
bool controls_list_properties(const struct output *base, struct buffer *text,
                              struct problem *problem);
bool controls_set_property(struct output *base, const char *name, const char *word,
                           struct problem *problem);

/* The output must be active. */
bool controls_set_signal(struct kms_output *output, struct video_signal signal,
                         struct problem *problem);
/* Brings the output's state up to date with its connector and with what users have set. */
void controls_update_state(struct kms_output *output);
/*
 * Goes back to how things were before any user, custom timings included, from the next commit.
 * Returns whether anything had been set.
 */
bool controls_reset(struct kms_output *output);
/* Gives the backlight the user's level, if there is one, or else the level that it had before. */
void controls_dim(struct kms_output *output, bool is_dimmed);
/* Returns the connector to SDR at once, until the next commit. `fd` must be the card's master. */
void controls_withdraw_signal(const struct kms_output *output, int fd);
/* Likewise at exit, when the connector's other properties get their old values too. */
void controls_restore(const struct kms_output *output, int fd);
