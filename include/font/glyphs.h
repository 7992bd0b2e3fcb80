/* Lays out and renders a line of text in a scalable FreeType face. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "raster/font.h"

int32_t glyphs_width(FT_Face face, struct lettering lettering);
void glyphs_render(FT_Face face, struct lettering lettering, const struct ink_sink *sink);
