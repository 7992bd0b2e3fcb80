/* Fonts from files, through FreeType. A program that uses this links $(FREETYPE_LIBS). */
#pragma once

#include "base/problem.h"
#include "raster/font.h"

/* Opens nothing yet. NULL asks for an installed font. Returns NULL when memory runs out. */
struct font *font_create(const char *path_or_null);
/* Loads the font on first use. After a failure, the next call tries again. */
bool font_load(struct font *font, struct problem *problem);
/* Also takes NULL. */
void font_destroy(struct font *font);
