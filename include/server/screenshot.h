/* Encodes a copy of a picture a little at a time, so that other clients get their turns. */
#pragma once

#include "protocol/request.h"

struct screenshot;

enum screenshot_status {
    SCREENSHOT_MORE,
    SCREENSHOT_DONE,
    SCREENSHOT_NO_MEMORY,
};

/* NULL when memory runs out. */
struct screenshot *screenshot_create(const struct surface *picture, enum image_format format);
void screenshot_destroy(struct screenshot *screenshot);

enum screenshot_status screenshot_step(struct screenshot *screenshot);
/* The file's bytes, once done. The caller may take them. */
struct buffer *screenshot_file(struct screenshot *screenshot);
