/* Atomic mode setting: the card takes the whole of a state, or none of it. */
#pragma once

#include "api.h"

/* Switches the descriptor to it. NULL if the driver lacks it. */
const struct kms_api *atomic_api(int fd);
