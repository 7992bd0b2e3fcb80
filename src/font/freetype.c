#include "font/freetype.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/utf8.h"
#include "glyphs.h"

struct file_font {
    struct font font; /* first, so that each points to the other */
    char *path;       /* NULL to search */
    FT_Library library;
    FT_Face face;
    struct loaded_glyph loaded;
};

/* The best first. Distributions file their fonts at different depths. */
static const char *const wanted_names[] = {"DejaVuSansMono.ttf", "*Mono-Regular.[ot]tf",
                                           "*-Regular.[ot]tf", "*.[ot]tf"};
static const char *const font_folders[] = {
    "/usr/share/fonts/*/*",       "/usr/share/fonts/*",       "/usr/share/fonts",
    "/usr/local/share/fonts/*/*", "/usr/local/share/fonts/*", "/usr/local/share/fonts",
};

/* Returns NULL, or why not. */
static const char *open_face(struct file_font *self, const char *path)
{
    struct stat status;
    if (stat(path, &status) < 0 || access(path, R_OK) < 0)
        return strerror(errno);
    /* Opening a pipe would stall every client. */
    if (!S_ISREG(status.st_mode))
        return "it is not a regular file";

    FT_Face face;
    FT_Error error = FT_New_Face(self->library, path, 0, &face);
    if (error)
        return error == FT_Err_Out_Of_Memory ? "out of memory" : "it is not a font, or is damaged";
    if (!FT_IS_SCALABLE(face) || face->ascender <= face->descender) {
        FT_Done_Face(face);
        return "it has no outlines to scale";
    }
    self->face = face;
    return NULL;
}

static void open_first_match(struct file_font *self, const char *folder, const char *name)
{
    char pattern[128];
    snprintf(pattern, sizeof pattern, "%s/%s", folder, name);
    glob_t found = {0};
    if (glob(pattern, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc && !self->face; i++) {
            if (!open_face(self, found.gl_pathv[i]) && !FT_Get_Char_Index(self->face, 'A')) {
                FT_Done_Face(self->face);
                self->face = NULL;
            }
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
    const char *cause = open_face(self, self->path);
    if (!cause)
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
    if (!self->library && FT_Init_FreeType(&self->library)) {
        self->library = NULL;
        return problem_set(problem, "out of memory while loading the font; try again");
    }
    return self->path ? open_named(self, problem) : open_installed(self, problem);
}

static FT_Face loaded_face(struct font *font)
{
    struct problem unheard;
    return font_load(font, &unheard) ? ((struct file_font *)font)->face : NULL;
}

static int32_t measure(struct font *font, struct lettering lettering)
{
    FT_Face face = loaded_face(font);
    return face ? glyphs_width(face, lettering) : 0;
}

static bool next(struct font *font, struct lettering *rest, struct glyph *glyph)
{
    FT_Face face = loaded_face(font);
    return face && glyphs_next(face, rest, glyph);
}

static struct box bounds(struct font *font, struct glyph glyph, bool smooth)
{
    struct file_font *self = (struct file_font *)font;
    glyphs_load(self->face, glyph, smooth, &self->loaded);
    return self->loaded.bounds;
}

static void render(struct font *font, struct glyph glyph, const struct ink_sink *sink)
{
    struct file_font *self = (struct file_font *)font;
    glyphs_load(self->face, glyph, sink->smooth, &self->loaded);
    glyphs_render(self->face, &self->loaded, sink);
}

struct font *font_create(const char *path_or_null)
{
    struct file_font *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->font = (struct font){measure, next, bounds, render};
    if (path_or_null) {
        self->path = strdup(path_or_null);
        if (!self->path) {
            free(self);
            return NULL;
        }
    }
    return &self->font;
}

void font_destroy(struct font *font)
{
    struct file_font *self = (struct file_font *)font;
    if (!self)
        return;
    if (self->library)
        FT_Done_FreeType(self->library);
    free(self->path);
    free(self);
}
