/* What a client asks of the picture, as plain values. */
#pragma once

#include "raster/geometry.h"

enum picture_answer {
    ANSWER_COLOR,
    ANSWER_CRC,
    ANSWER_PNG,
    ANSWER_PPM,
};

struct picture_query {
    enum picture_answer answer;
    struct box box; /* on the screen, or BOX_EVERYWHERE; one pixel for a colour */
    bool is_deep;   /* 16 bits a channel, and otherwise 8 */
};
