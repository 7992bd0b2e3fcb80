#include "starting.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>

#include "base/utf8.h"

/* The best first. Distributions file their fonts at different depths. */
static const char *const wanted_names[] = {"DejaVuSansMono.ttf", "*Mono-Regular.[ot]tf",
                                           "*-Regular.[ot]tf", "*.[ot]tf"};
static const char *const font_folders[] = {
    "/usr/share/fonts/*/*",       "/usr/share/fonts/*",       "/usr/share/fonts",
    "/usr/local/share/fonts/*/*", "/usr/local/share/fonts/*", "/usr/local/share/fonts",
};

/* Why glob() last could not read a folder. */
static _Thread_local int shortage;

static int stop_at_shortage(const char *folder, int error)
{
    (void)folder;
    shortage = error;
    return font_error_is_passing(error);
}

/* A shortage ends the search, or the daemon would settle for a worse font for good. */
static struct face *open_first_match(const char *folder, const char *name, int *error)
{
    char pattern[128];
    snprintf(pattern, sizeof pattern, "%s/%s", folder, name);
    glob_t found = {0};
    struct face *face = NULL;
    int result = glob(pattern, 0, stop_at_shortage, &found);
    *error = result == GLOB_NOSPACE ? ENOMEM : result == GLOB_ABORTED ? shortage : 0;
    for (size_t i = 0; result == 0 && i < found.gl_pathc && !face && !font_error_is_passing(*error);
         i++) {
        face = face_open(found.gl_pathv[i], 0, error);
        if (face && !(FT_IS_SCALABLE(face->file) && face_glyph_index(face, 'A'))) {
            face_close(face);
            face = NULL;
        }
    }
    globfree(&found);
    return face;
}

static struct face *open_installed(struct problem *problem)
{
    for (size_t name = 0; name < ARRAY_LENGTH(wanted_names); name++) {
        for (size_t folder = 0; folder < ARRAY_LENGTH(font_folders); folder++) {
            int error;
            struct face *face = open_first_match(font_folders[folder], wanted_names[name], &error);
            if (face)
                return face;
            if (font_error_is_passing(error)) {
                problem_set(problem, "cannot load the starting font");
                font_error_explain(error, "", problem);
                return NULL;
            }
        }
    }
    problem_set(problem, "no font is installed under /usr/share/fonts; install "
                         "fonts-dejavu-core, or start kmsdrawd with --font FILE");
    return NULL;
}

struct face *starting_face_open(const char *path_or_null, struct problem *problem)
{
    if (!path_or_null)
        return open_installed(problem);
    int error;
    struct face *face = face_open(path_or_null, 0, &error);
    if (face)
        return face;
    char path[256];
    utf8_escape(path, sizeof path, path_or_null, strlen(path_or_null));
    problem_set(problem, "cannot load the font %s", path);
    font_error_explain(error, "give --font a TrueType or OpenType file", problem);
    return NULL;
}
