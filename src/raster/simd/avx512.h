/* For x86-64 with AVX-512. NULL on any other processor. */
#pragma once

#include "kernels.h"

const struct kernels *avx512_kernels(void);
