/* UTF-8, whatever the locale. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    UTF8_LONGEST = 4,
    BYTE_ORDER_MARK = 0xfeff,
};

/* U+2028, which ends a line inside a textbox. */
#define UTF8_LINE_SEPARATOR "\xe2\x80\xa8"

/* Reads one character and returns its size, or 0 if the bytes do not start with a valid one. */
size_t utf8_decode(const char *bytes, size_t length, uint32_t *character);
/* Writes one character and returns its size. */
size_t utf8_encode(char *bytes, uint32_t character);

/* The size of the start of a character whose last bytes are missing, or 0. */
size_t utf8_cut_size(const char *bytes, size_t length);

enum utf8_verdict {
    UTF8_ASCII,
    UTF8_VALID,
    /* These two have whole letters beyond ASCII, and no fault but characters that are cut short. */
    UTF8_CUT,
    UTF8_PERHAPS_CUT, /* the odd bytes could as well be letters of a code page */
    UTF8_INVALID,
};

enum utf8_verdict utf8_judge(const char *text, size_t length);

/*
 * Copies text so that it is safe and visible on a terminal: controls, invisible characters and
 * stray bytes become \xNN or \uNNNN. Text that does not fit ends in "...". `size` is at least 16.
 */
void utf8_escape(char *escaped, size_t size, const char *text, size_t length);
