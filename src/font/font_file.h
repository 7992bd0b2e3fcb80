/* Reads font files, and says why one cannot be used. */
#pragma once

#include <stddef.h>

#include "base/problem.h"

/* An error is 0, an errno, or one of these. */
enum {
    FONT_NOT_REGULAR = -1,
    FONT_TOO_LARGE = -2,
    FONT_DAMAGED = -3,
    FONT_EMPTY = -4,
    FONT_IN_COLOR = -5,
    FONT_NO_FONTCONFIG = -6,
};

struct font_file {
    unsigned char *bytes; /* the caller frees them, even after an error */
    size_t size;
};

/*
 * Copies the file into memory, unpacking a .gz. FreeType would map it instead, and then crash once
 * somebody wrote over it.
 */
int font_file_read(const char *path, struct font_file *file);

/* Whether the machine was short of something, so that the same font may well load later. */
bool font_error_is_passing(int error);
/* Appends the cause and a cure, which is `cure` unless the error is passing. Returns false. */
bool font_error_explain(int error, const char *cure, struct problem *problem);
