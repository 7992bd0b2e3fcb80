/* The characters of a line that is not plain ASCII. */
#pragma once

#include "base/reader.h"

/*
 * Makes a raw line valid UTF-8: drops a leading mark, reads stray bytes as Windows-1252, and turns
 * no-break spaces and the minus sign into ASCII. Only a line that changes is copied, to `scratch`,
 * with READER_SLACK after it.
 */
bool line_normalise(struct text *line, struct buffer *scratch, struct problem *problem);
