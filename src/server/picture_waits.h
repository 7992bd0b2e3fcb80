/* The waits that read a picture in many steps. Each is false when memory runs out. */
#pragma once

#include "render/image_format.h"
#include "render/renderer.h"
#include "wait.h"

bool wait_for_crc(struct wait *wait, struct renderer *renderer, size_t output, struct box box);

/* The memory of all clients' replies. */
struct reply_memory {
    size_t held;
    size_t promised; /* to screenshots that are being made */
};

bool wait_for_screenshot(struct wait *wait, struct renderer *renderer, size_t output,
                         enum image_format format, struct reply_memory *memory);
