/* Decimal numbers, whatever the locale. A word must be followed by a byte that is not part of it.
 */
#pragma once

#include "protocol/text.h"
#include "video/mode.h"

enum {
    HIGHEST_REFRESH = 10000,
};

/* Takes 12, +12, 012, -3.25, .5 and 6.1e-17. A number too large for a double is infinite. */
bool number_parse(struct text word, double *value);

/* Says why a word is not a number. Returns false. */
bool number_explain(struct text word, struct problem *problem);

/* Takes WxH[i][@HZ][#N], up to SURFACE_SIDE_LIMIT a side. */
bool mode_request_parse(struct text word, struct mode_request *result, struct problem *problem);
