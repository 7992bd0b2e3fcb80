#include "starting.h"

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

static struct face *open_first_match(const char *folder, const char *name)
{
    char pattern[128];
    snprintf(pattern, sizeof pattern, "%s/%s", folder, name);
    glob_t found = {0};
    struct face *face = NULL;
    size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < count && !face; i++) {
        const char *cause;
        face = face_open(found.gl_pathv[i], 0, &cause);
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
    struct face *face = NULL;
    for (size_t name = 0; name < ARRAY_LENGTH(wanted_names); name++) {
        for (size_t folder = 0; folder < ARRAY_LENGTH(font_folders) && !face; folder++)
            face = open_first_match(font_folders[folder], wanted_names[name]);
    }
    if (!face)
        problem_set(problem, "no font is installed under /usr/share/fonts; install "
                             "fonts-dejavu-core, or start kmsdrawd with --font FILE");
    return face;
}

struct face *starting_face_open(const char *path_or_null, struct problem *problem)
{
    if (!path_or_null)
        return open_installed(problem);
    const char *cause;
    struct face *face = face_open(path_or_null, 0, &cause);
    if (face)
        return face;
    char path[256];
    utf8_escape(path, sizeof path, path_or_null, strlen(path_or_null));
    problem_set(problem, "cannot load the font %s: %s; give --font a TrueType or OpenType file",
                path, cause);
    return NULL;
}
