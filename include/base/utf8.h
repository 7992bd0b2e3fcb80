/* UTF-8, whatever the locale. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    UTF8_LONGEST = 4,
};

/* Reads one character and returns its size, or 0 if the bytes do not start with a valid one. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *character);
/* Writes one character and returns its size. */
size_t utf8_encode(char *bytes, uint32_t character);

/*
 * Copies text so that it is safe and visible on a terminal: controls, invisible characters and
 * stray bytes become \xNN or \uNNNN. Text that does not fit ends in "...". `size` is at least 16.
 */
void utf8_escape(char *escaped, size_t size, const char *text, size_t length);
