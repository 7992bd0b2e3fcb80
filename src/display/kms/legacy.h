/* Legacy mode setting: a state is reached one call at a time, and a failure may leave part of it.
 */
#pragma once

#include "api.h"

const struct kms_api *legacy_api(void);
