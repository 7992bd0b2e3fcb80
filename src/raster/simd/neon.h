/* For arm64. NULL on any other processor. */
#pragma once

#include "kernels.h"

const struct kernels *neon_kernels(void);
