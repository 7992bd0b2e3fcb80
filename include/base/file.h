/* Whole files. */
#pragma once

#include "base/buffer.h"

/* Creates or replaces the file. The path "-" is standard output. */
bool file_write(const char *path, const struct buffer *bytes, struct problem *problem);
