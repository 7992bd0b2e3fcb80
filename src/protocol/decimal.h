/* Reads a plain decimal number straight into 1/256 pixel, eight digits at a time. */
#pragma once

#include <string.h>

#include "base/reader.h"
#include "raster/geometry.h"

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/*
 * The result is that of number_parse() and rounding half up. False for all but [+-]DIGITS[.DIGITS]
 * below a million, and for a few that lie very near a tie. Eight bytes past the word must be
 * readable.
 */
bool decimal_parse(struct text word, fixed *value);
