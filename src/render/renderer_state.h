/* What a renderer is made of, for the files behind its interface. */
#pragma once

#include "frames.h"

struct renderer {
    struct pipeline pipeline;
    struct frames frames;
    size_t frame_bytes; /* that all held lists take */
};
