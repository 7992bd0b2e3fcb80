/* Decimal numbers, whatever the locale. A word must be followed by a byte that is not part of it.
 */
#pragma once

#include "protocol/text.h"

/* Takes 12, +12, 012, -3.25, .5 and 6.1e-17. A number too large for a double is infinite. */
bool number_parse(struct text word, double *value);

/* Says why a word is not a number. Returns false. */
bool number_explain(struct text word, struct problem *problem);

struct size_and_rate {
    int32_t width, height;
    uint32_t millihertz; /* 0 if none was given */
};

/* Takes WxH and WxH@HZ, up to SURFACE_SIDE_LIMIT a side. */
bool size_and_rate_parse(struct text word, struct size_and_rate *result, struct problem *problem);
