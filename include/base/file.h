/* Whole files, and the standard streams. */
#pragma once

#include "base/buffer.h"

/* Creates or replaces the file. The path "-" is standard output. */
bool file_write(const char *path, const struct buffer *bytes, struct problem *problem);

/*
 * Call it first in main(). The next socket or card to be opened would take a closed one's number,
 * and messages would be written into it. Using one that was closed still fails.
 */
void standard_streams_reserve(void);
