/* Decoding base64. */
#pragma once

#include "base/reader.h"

enum {
    BASE64_INVALID = -1,
    /* How far past its result base64_decode() may write. */
    BASE64_SLACK = 16,
};

/* From 0 to 63, or BASE64_INVALID. */
int base64_value(char character);
/* Decodes groups of four, up to one that holds any other character. Returns how many. */
size_t base64_decode(const char *text, size_t groups, uint8_t *bytes);
