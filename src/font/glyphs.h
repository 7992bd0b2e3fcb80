/* Lays out and renders a line of text in a scalable FreeType face. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "raster/font.h"

/* What is in the face's glyph slot. A large glyph is rendered in many parts, and loaded once. */
struct loaded_glyph {
    struct glyph glyph;
    bool smooth;
    int32_t bottom_row; /* the one that stands on the baseline */
    struct box bounds;
};

bool glyphs_next(FT_Face face, struct lettering *rest, struct glyph *glyph);
int32_t glyphs_width(FT_Face face, struct lettering lettering);
/* A glyph that cannot be loaded gets empty bounds. */
void glyphs_load(FT_Face face, struct glyph glyph, bool smooth, struct loaded_glyph *loaded);
void glyphs_render(FT_Face face, const struct loaded_glyph *loaded, const struct ink_sink *sink);
