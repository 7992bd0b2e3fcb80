/* The reference, in plain C. */
#pragma once

#include "kernels.h"

const struct kernels *plain_kernels(void);
