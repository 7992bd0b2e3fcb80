/* Encoding base64. */
#pragma once

#include <stddef.h>
#include <stdint.h>

static inline size_t base64_length(size_t size)
{
    return (size + 2) / 3 * 4;
}

/* Writes base64_length() characters, padded if the size is no multiple of 3. */
void base64_encode(const uint8_t *bytes, size_t size, char *text);
