/* So many a second, as an exact fraction. */
#pragma once

#include <stdint.h>

/* A numerator of 0 is no rate. */
struct rate {
    uint32_t numerator, denominator;
};
