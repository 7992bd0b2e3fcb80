/* One font file's glyphs, through FreeType. One thread at a time may use a face. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "font_file.h"
#include "raster/font.h"

struct face {
    FT_Library library; /* its own, so that another thread can open the next */
    FT_Face file;
    struct font_file contents;
    bool is_twin; /* it borrows its contents */
    struct FT_MemoryRec_ memory;
    bool lacked_memory; /* FreeType gets over some failures without a word, and leaves tables out */
    int32_t size;       /* the one that is selected */
    /* What is in the glyph slot. A large glyph is rendered in many parts, and loaded once. */
    struct glyph loaded;
    bool is_smooth;
    struct box bounds;
};

/* A face at one size. */
struct strike {
    struct face *face;
    int32_t em; /* in pixels */
    struct line_metrics line;
};

/* These give NULL, and an error as in font_file.h, on failure. */
struct face *face_open(const char *path, int index, int *error);
/* The same face again, for another thread. It must be closed before the original. */
struct face *face_open_twin(const struct face *original, int *error);
/* Also takes NULL. */
void face_close(struct face *face);

/* For lines of this height. A face of bitmaps gives the nearest that it has. */
struct strike face_strike(struct face *face, int32_t height);

/* 0, which is the face's own box, if it lacks the character. */
uint32_t face_glyph_index(struct face *face, uint32_t character);
/* Whole pixels, from the units of a face of outlines. */
int32_t face_pixels(const struct face *face, int64_t units, int32_t em);
int32_t glyph_advance(struct glyph glyph);

/* As in struct font. A damaged glyph has empty bounds. */
bool glyph_bounds(struct glyph glyph, bool smooth, struct box *bounds);
void glyph_render(struct glyph glyph, const struct ink_sink *sink);
