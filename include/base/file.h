/* Whole files, and the standard streams. */
#pragma once

#include "base/buffer.h"

/* Creates or replaces the file. The path "-" is standard output. */
bool file_write(const char *path, const struct buffer *bytes, struct problem *problem);

/*
 * Fills any of descriptors 0, 1 and 2 that is closed. Call it first in main(), or the next socket
 * or card would take that number, and messages would be written into it. Using such a stream still
 * fails.
 */
void standard_streams_reserve(void);
