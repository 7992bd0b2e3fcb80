/*
 * Reads a plain decimal number straight into 1/256 pixel, eight digits at a time. The result is
 * that of number_parse() and rounding half up. Eight bytes past the word must be readable.
 */
#pragma once

#include <string.h>

#include "base/reader.h"
#include "raster/geometry.h"

/* False for all but [+-]DIGITS[.DIGITS] below a million, and for a few that lie very near a tie. */
bool decimal_parse_any(struct text word, fixed *value);

/* The same, with the commonest case in line. */
ALWAYS_INLINE bool decimal_parse(struct text word, fixed *value)
{
    uint32_t digits;
    memcpy(&digits, word.bytes, sizeof digits);
    if (word.length - 1 < 4) {
        digits = (digits ^ 0x30303030) << (32 - 8 * word.length);
        if ((((digits + 0x76767676) | digits) & 0x80808080) == 0) {
            uint32_t pairs = digits * (10 << 8 | 1) >> 8 & 0x00ff00ff;
            *value = (fixed)(pairs * (100 << 16 | 1) >> 16 << FIXED_SHIFT);
            return true;
        }
    }
    return decimal_parse_any(word, value);
}
