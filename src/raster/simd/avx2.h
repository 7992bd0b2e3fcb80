/* For x86-64 with AVX2. NULL on any other processor. */
#pragma once

#include "kernels.h"

const struct kernels *avx2_kernels(void);
