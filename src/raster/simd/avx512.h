/* For x86-64 with the AVX-512 of Ice Lake or Zen 4. NULL on any other processor. */
#pragma once

#include "kernels.h"

const struct kernels *avx512_kernels(void);
