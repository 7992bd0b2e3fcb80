#include "finder.h"

#include <errno.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "names.h"

enum {
    PROBED_SIZE = 16,
};

/* A file that has been tried. A failure is kept only to the end of its search. */
struct opened {
    struct opened *next;
    struct face *face; /* or NULL, and why */
    int error;
    struct face *probe; /* its twin, which is never handed out, or NULL */
    int index;
    char path[];
};

/* The installed fonts, by how like a face they are. */
struct ranking {
    struct ranking *next;
    const struct face *like;
    FcFontSet *fonts;
    FcCharSet *covered;
};

static void close_catalogue(struct finder *finder)
{
    for (struct ranking *ranking; (ranking = finder->rankings); free(ranking)) {
        finder->rankings = ranking->next;
        FcFontSetDestroy(ranking->fonts);
        FcCharSetDestroy(ranking->covered);
    }
    catalogue_close(&finder->catalogue);
}

void finder_finish(struct finder *finder)
{
    bool has_started = finder->catalogue.config;
    close_catalogue(finder);
    for (struct opened *opened; (opened = finder->opened); free(opened)) {
        finder->opened = opened->next;
        face_close(opened->probe);
        face_close(opened->face);
    }
    if (has_started)
        FcFini();
}

static void note_error(struct finder *finder, int error)
{
    finder->shortage = font_error_is_passing(error) ? error : finder->shortage;
}

/* Returns an error if fontconfig cannot be used. */
static int start_search(struct finder *finder)
{
    for (struct opened **link = &finder->opened, *opened; (opened = *link);) {
        if (opened->face) {
            link = &opened->next;
        } else {
            *link = opened->next;
            free(opened);
        }
    }
    int error = catalogue_open(&finder->catalogue);
    finder->shortage = 0;
    note_error(finder, error);
    return error;
}

/* After a search that has missed something: whether fonts have changed, so that it may now hit. */
static bool is_worth_repeating(struct finder *finder)
{
    if (finder->shortage || !finder->catalogue.config || !catalogue_is_stale(&finder->catalogue))
        return false;
    close_catalogue(finder);
    return true;
}

static int number_of(const FcPattern *font, const char *property)
{
    int number = 0;
    FcPatternGetInteger(font, property, 0, &number);
    return number;
}

static bool is_so(const FcPattern *font, const char *property)
{
    FcBool value = FcFalse;
    FcPatternGetBool(font, property, 0, &value);
    return value;
}

static const FcCharSet *characters_of(const FcPattern *font)
{
    FcCharSet *characters = NULL;
    FcPatternGetCharSet(font, FC_CHARSET, 0, &characters);
    return characters;
}

static struct face *open_font(struct finder *finder, const FcPattern *font, int *error)
{
    const char *path = pattern_string(font, FC_FILE, 0);
    int index = number_of(font, FC_INDEX);
    struct opened *opened = finder->opened;
    while (opened && (opened->index != index || strcmp(opened->path, path) != 0))
        opened = opened->next;
    if (!opened && (opened = malloc(sizeof *opened + strlen(path) + 1))) {
        *opened = (struct opened){.next = finder->opened, .index = index};
        memcpy(opened->path, path, strlen(path) + 1);
        opened->face = face_open(path, index, &opened->error);
        finder->opened = opened;
    }
    *error = opened ? opened->error : ENOMEM;
    note_error(finder, *error);
    return opened ? opened->face : NULL;
}

static bool is_bold(const FcPattern *font)
{
    return number_of(font, FC_WEIGHT) > FC_WEIGHT_MEDIUM;
}

static bool is_other_size(const FcPattern *font, const FcPattern *match)
{
    return !is_so(font, FC_OUTLINE) && is_bold(font) == is_bold(match) &&
           number_of(font, FC_SLANT) == number_of(match, FC_SLANT) &&
           strcmp(pattern_string(font, FC_FAMILY, 0), pattern_string(match, FC_FAMILY, 0)) == 0;
}

/* A font of bitmaps may have a file for each size and code page. The fullest of each size wins. */
static size_t gather_sizes(FcConfig *config, const FcPattern *match, const FcPattern **sizes)
{
    const FcFontSet *fonts = FcConfigGetFonts(config, FcSetSystem);
    size_t count = 0;
    for (int i = 0; i < fonts->nfont; i++) {
        const FcPattern *font = fonts->fonts[i];
        size_t at = 0;
        if (!is_other_size(font, match))
            continue;
        while (at < count && number_of(sizes[at], FC_PIXEL_SIZE) != number_of(font, FC_PIXEL_SIZE))
            at++;
        if (at == count && count < FAMILY_FACES)
            sizes[count++] = font;
        else if (at < count &&
                 FcCharSetCount(characters_of(font)) > FcCharSetCount(characters_of(sizes[at])))
            sizes[at] = font;
    }
    return count;
}

static bool fail_to_load(const char *name, int error, struct problem *problem)
{
    char shown[96];
    utf8_escape(shown, sizeof shown, name, strlen(name));
    problem_set(problem, "cannot load the font '%s'", shown);
    return font_error_explain(error, "choose another", problem);
}

static bool find_named(struct finder *finder, const char *name, struct faces *faces,
                       struct problem *problem)
{
    int error = start_search(finder);
    if (error)
        return fail_to_load(name, error, problem);
    FcPattern *match = name_match(finder->catalogue.config, name, problem);
    if (!match)
        return false;
    /* Outlines that come with bitmaps are usually traced from them. */
    const FcPattern *sizes[FAMILY_FACES] = {match};
    size_t count =
        strstr(name, ":scalable") ? 0 : gather_sizes(finder->catalogue.config, match, sizes);
    faces->count = 0;
    for (size_t i = 0; i == 0 || i < count; i++) {
        faces->each[faces->count] = open_font(finder, sizes[i], &error);
        faces->count += faces->each[faces->count] != NULL;
    }
    FcPatternDestroy(match);
    if (finder->shortage)
        return fail_to_load(name, finder->shortage, problem);
    return faces->count > 0 || fail_to_load(name, error, problem);
}

bool finder_find(struct finder *finder, const char *name, struct faces *faces,
                 struct problem *problem)
{
    return find_named(finder, name, faces, problem) ||
           (is_worth_repeating(finder) && find_named(finder, name, faces, problem));
}

/* Another thread may be drawing with the face, so this reads only its name and style. */
static FcPattern *pattern_like(const struct face *face)
{
    FT_Face file = face->file;
    return FcPatternBuild(
        NULL, FC_FAMILY, FcTypeString, file->family_name ? file->family_name : "monospace",
        FC_WEIGHT, FcTypeInteger,
        file->style_flags & FT_STYLE_FLAG_BOLD ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR, FC_SLANT,
        FcTypeInteger, file->style_flags & FT_STYLE_FLAG_ITALIC ? FC_SLANT_ITALIC : FC_SLANT_ROMAN,
        NULL);
}

static const struct ranking *ranking_for(struct finder *finder, const struct face *like)
{
    struct ranking *ranking = finder->rankings;
    while (ranking && ranking->like != like)
        ranking = ranking->next;
    if (ranking || !(ranking = malloc(sizeof *ranking)))
        return ranking;
    *ranking = (struct ranking){.next = finder->rankings, .like = like};
    FcPattern *wanted = pattern_like(like);
    if (wanted && FcConfigSubstitute(finder->catalogue.config, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        ranking->fonts = FcFontSort(finder->catalogue.config, wanted, FcFalse, &ranking->covered,
                                    &(FcResult){0});
    }
    FcPatternDestroy(wanted);
    if (ranking->fonts)
        return finder->rankings = ranking;
    free(ranking);
    return NULL;
}

/* Some fonts list characters that they leave blank, as WenQuanYi Micro Hei does the sign for °C. */
static bool has_ink(struct finder *finder, const struct face *face, uint32_t character)
{
    struct opened *opened = finder->opened;
    struct box ink = BOX_EMPTY;
    int error = 0;
    while (opened->face != face)
        opened = opened->next;
    if (opened->probe || (opened->probe = face_open_twin(face, &error))) {
        struct glyph glyph = {opened->probe, face_glyph_index(opened->probe, character),
                              PROBED_SIZE};
        error = glyph_bounds(glyph, true, &ink) ? 0 : ENOMEM;
    }
    note_error(finder, error);
    return !box_is_empty(ink);
}

static struct face *first_with(struct finder *finder, const FcFontSet *fonts, uint32_t character,
                               bool needs_outlines)
{
    struct face *face = NULL;
    for (int rank = 0; rank < fonts->nfont && !face && !finder->shortage; rank++) {
        const FcPattern *font = fonts->fonts[rank];
        if (FcCharSetHasChar(characters_of(font), character) && !is_so(font, FC_COLOR) &&
            (!needs_outlines || is_so(font, FC_OUTLINE)))
            face = open_font(finder, font, &(int){0});
        if (face && needs_outlines && !has_ink(finder, face, character))
            face = NULL;
    }
    return face;
}

/* Returns whether every character has a face. */
static bool find_each(struct finder *finder, const struct face *like,
                      const struct characters *characters, struct face **faces)
{
    const struct ranking *ranking = start_search(finder) == 0 ? ranking_for(finder, like) : NULL;
    bool has_all = true;
    for (size_t i = 0; i < characters->count; i++) {
        uint32_t character = characters->values[i];
        faces[i] = NULL;
        if (ranking && FcCharSetHasChar(ranking->covered, character)) {
            /* Blanks are the last resort, and so are bitmaps, which cannot follow the size. */
            faces[i] = first_with(finder, ranking->fonts, character, true);
            if (!faces[i])
                faces[i] = first_with(finder, ranking->fonts, character, false);
        }
        has_all &= faces[i] != NULL;
    }
    return has_all;
}

bool finder_find_fallbacks(struct finder *finder, const struct face *like,
                           const struct characters *characters, struct face **faces,
                           struct problem *problem)
{
    if (!find_each(finder, like, characters, faces) && is_worth_repeating(finder))
        find_each(finder, like, characters, faces);
    if (!finder->shortage)
        return true;
    problem_set(problem, "cannot load a font for the characters that this one lacks");
    return font_error_explain(finder->shortage, "", problem);
}
