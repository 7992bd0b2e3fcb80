/*
 * Splits many lines into words at once, and reads every short number among them, with no regard to
 * commands. Vector code does this with no branch on a word's length or spelling.
 */
#pragma once

#include <string.h>

#include "base/reader.h"
#include "raster/geometry.h"

/* The value of a word that is not a short plain number. It may still be a number. */
#define NO_VALUE INT32_MIN

struct line_end {
    uint32_t at;    /* its LF or CR */
    uint32_t words; /* how many come before it */
};

/* Spaces, tabs and commas split words. Places count bytes from the start of the text. */
struct scan {
    uint32_t *ends;         /* the place after each word; ends[-1] is 0 */
    fixed *values;          /* of each word: as from decimal_parse(), or NO_VALUE */
    struct line_end *lines; /* lines[-1] ends just before the text */
    size_t line_count;
};

/* Makes room in `memory` for the scan of so many bytes. False when memory runs out. */
bool scan_reserve(struct scan *scan, struct buffer *memory, size_t size);

/*
 * Scans whole lines, as far as the first that holds a control character or is not ASCII. Both of
 * these need READER_SLACK readable bytes after the text.
 */
void scan_ascii_lines(struct scan *scan, struct text text);
/* Scans one line of any bytes, which has no line end. */
void scan_any_line(struct scan *scan, struct text line);

/* Reads a plain decimal number straight into 1/256 pixel, eight digits at a time. */
#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/*
 * The result is that of number_parse() and rounding half up. False for all but [+-]DIGITS[.DIGITS]
 * below a million, and for a few that lie very near a tie. Eight bytes past the word must be
 * readable.
 */
bool decimal_parse(struct text word, fixed *value);
