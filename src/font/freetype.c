#include "font/freetype.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "face.h"
#include "raster/glyph_cache.h"

enum {
    KNOWN_CHARACTERS = 512,
};

struct known_character {
    uint32_t character;
    int32_t height;
    struct placed_glyph placed;
};

struct file_font {
    struct font font; /* first, so that each points to the other */
    char *path;       /* NULL to search */
    struct face *face;
    struct known_character known[KNOWN_CHARACTERS];
};

/* The best first. Distributions file their fonts at different depths. */
static const char *const wanted_names[] = {"DejaVuSansMono.ttf", "*Mono-Regular.[ot]tf",
                                           "*-Regular.[ot]tf", "*.[ot]tf"};
static const char *const font_folders[] = {
    "/usr/share/fonts/*/*",       "/usr/share/fonts/*",       "/usr/share/fonts",
    "/usr/local/share/fonts/*/*", "/usr/local/share/fonts/*", "/usr/local/share/fonts",
};

static void open_first_match(struct file_font *self, const char *folder, const char *name)
{
    char pattern[128];
    snprintf(pattern, sizeof pattern, "%s/%s", folder, name);
    glob_t found = {0};
    if (glob(pattern, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc && !self->face; i++) {
            const char *cause;
            struct face *face = face_open(found.gl_pathv[i], 0, &cause);
            if (face && FT_IS_SCALABLE(face->file) && face_glyph_index(face, 'A'))
                self->face = face;
            else
                face_close(face);
        }
    }
    globfree(&found);
}

static bool open_installed(struct file_font *self, struct problem *problem)
{
    for (size_t name = 0; name < ARRAY_LENGTH(wanted_names); name++) {
        for (size_t folder = 0; folder < ARRAY_LENGTH(font_folders) && !self->face; folder++)
            open_first_match(self, font_folders[folder], wanted_names[name]);
    }
    return self->face ||
           problem_set(problem, "no font is installed under /usr/share/fonts; install "
                                "fonts-dejavu-core, or start kmsdrawd with --font FILE");
}

static bool open_named(struct file_font *self, struct problem *problem)
{
    const char *cause;
    self->face = face_open(self->path, 0, &cause);
    if (self->face)
        return true;
    char path[256];
    utf8_escape(path, sizeof path, self->path, strlen(self->path));
    return problem_set(problem,
                       "cannot load the font %s: %s; give --font a TrueType or OpenType file", path,
                       cause);
}

bool font_load(struct font *font, struct problem *problem)
{
    struct file_font *self = (struct file_font *)font;
    if (self->face)
        return true;
    return self->path ? open_named(self, problem) : open_installed(self, problem);
}

static struct face *loaded_face(struct font *font)
{
    struct problem unheard;
    return font_load(font, &unheard) ? ((struct file_font *)font)->face : NULL;
}

static struct line_metrics metrics(struct font *font, int32_t height)
{
    struct face *face = loaded_face(font);
    return face ? face_strike(face, height).line : (struct line_metrics){0};
}

static struct placed_glyph place(struct face *face, uint32_t character, int32_t height)
{
    struct strike strike = face_strike(face, height);
    struct glyph glyph = {face, face_glyph_index(face, character == '\t' ? ' ' : character),
                          strike.em};
    return (struct placed_glyph){glyph, 0, strike.line.ascent - 1, glyph_advance(glyph)};
}

static bool lay_out(struct font *font, struct lettering *rest, struct glyph_run *run)
{
    struct file_font *self = (struct file_font *)font;
    size_t count = 0;
    size_t at = 0;
    if (!loaded_face(font))
        return false;
    for (; at < rest->length && count < RUN_CHARACTERS; count++) {
        uint32_t character = (uint8_t)rest->text[at];
        at += character < 0x80 ? 1 : utf8_decode(rest->text + at, rest->length - at, &character);
        struct known_character *known =
            &self->known[(character + 97 * (uint32_t)rest->height) % KNOWN_CHARACTERS];
        if (known->character != character || known->height != rest->height)
            *known = (struct known_character){character, rest->height,
                                              place(self->face, character, rest->height)};
        run->glyphs[count] = known->placed;
    }
    rest->text += at;
    rest->length -= at;
    run->count = count;
    run->cost = 0;
    return count > 0;
}

struct font *font_create(const char *path_or_null)
{
    struct file_font *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->font = (struct font){metrics, lay_out, glyph_bounds, glyph_render, glyph_cache_create()};
    self->path = path_or_null ? strdup(path_or_null) : NULL;
    if (!self->font.cache || (path_or_null && !self->path)) {
        font_destroy(&self->font);
        return NULL;
    }
    return &self->font;
}

void font_destroy(struct font *font)
{
    struct file_font *self = (struct file_font *)font;
    if (!self)
        return;
    face_close(self->face);
    glyph_cache_destroy(font->cache);
    free(self->path);
    free(self);
}
