/*
 * Which output each connector belongs to. A dock that resets destroys its connectors and makes new
 * ones with other names, and so does a card that returns.
 */
#pragma once

#include "kms_state.h"

/* For each of a probe's connectors. */
struct match {
    bool is_wanted;            /* it is to be lit */
    struct kms_output *output; /* NULL if it needs a new one */
};

void match_outputs(const struct kms_display *kms, const struct probe *probe,
                   struct match matches[CONNECTOR_LIMIT]);
