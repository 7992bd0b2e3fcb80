#include "finder.h"

#include <stdlib.h>

#include "base/utf8.h"
#include "names.h"

enum {
    PROBED_SIZE = 16,
};

/* A file that has been tried. */
struct opened {
    struct opened *next;
    struct face *face; /* or NULL, and why */
    const char *cause;
    struct face *probe; /* the same again, never handed out, or NULL */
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

static void forget_config(struct finder *finder)
{
    for (struct ranking *ranking; (ranking = finder->rankings); free(ranking)) {
        finder->rankings = ranking->next;
        FcFontSetDestroy(ranking->fonts);
        FcCharSetDestroy(ranking->covered);
    }
    if (finder->config)
        FcConfigDestroy(finder->config);
    finder->config = NULL;
}

void finder_finish(struct finder *finder)
{
    bool has_started = finder->config;
    forget_config(finder);
    for (struct opened *opened; (opened = finder->opened); free(opened)) {
        finder->opened = opened->next;
        face_close(opened->face);
        face_close(opened->probe);
    }
    if (has_started)
        FcFini();
}

static FcConfig *config_of(struct finder *finder)
{
    /* Desktops hide bitmap fonts, which are the best that a small panel has. */
    static const FcChar8 show_bitmaps[] =
        "<fontconfig><selectfont><acceptfont><pattern><patelt name='outline'><bool>false</bool>"
        "</patelt></pattern></acceptfont></selectfont></fontconfig>";
    if (finder->config || !(finder->config = FcInitLoadConfig()))
        return finder->config;
    FcConfigParseAndLoadFromMemory(finder->config, show_bitmaps, FcFalse);
    if (!FcConfigBuildFonts(finder->config))
        forget_config(finder);
    return finder->config;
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

static struct face *open_font(struct finder *finder, const FcPattern *font, const char **cause)
{
    const char *path = pattern_string(font, FC_FILE, 0);
    int index = number_of(font, FC_INDEX);
    struct opened *opened = finder->opened;
    while (opened && (opened->index != index || strcmp(opened->path, path) != 0))
        opened = opened->next;
    if (!opened && (opened = malloc(sizeof *opened + strlen(path) + 1))) {
        *opened = (struct opened){.next = finder->opened, .index = index};
        memcpy(opened->path, path, strlen(path) + 1);
        opened->face = face_open(path, index, &opened->cause);
        finder->opened = opened;
    }
    *cause = opened ? opened->cause : "out of memory";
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

static FcPattern *match_name(struct finder *finder, const char *name, struct problem *problem)
{
    if (config_of(finder))
        return name_match(finder->config, name, problem);
    problem_set(problem, "fontconfig cannot start; see whether fc-list works");
    return NULL;
}

bool finder_find(struct finder *finder, const char *name, struct faces *faces,
                 struct problem *problem)
{
    FcPattern *match = match_name(finder, name, problem);
    /* The font may have been installed since the last scan. */
    if (!match && finder->config && !FcConfigUptoDate(finder->config)) {
        forget_config(finder);
        match = match_name(finder, name, problem);
    }
    if (!match)
        return false;
    /* Outlines that come with bitmaps are usually traced from them. */
    const FcPattern *sizes[FAMILY_FACES] = {match};
    size_t count = strstr(name, ":scalable") ? 0 : gather_sizes(finder->config, match, sizes);
    const char *cause;
    faces->count = 0;
    for (size_t i = 0; i == 0 || i < count; i++) {
        faces->each[faces->count] = open_font(finder, sizes[i], &cause);
        faces->count += faces->each[faces->count] != NULL;
    }
    FcPatternDestroy(match);
    if (faces->count > 0)
        return true;
    char shown[96];
    utf8_escape(shown, sizeof shown, name, strlen(name));
    return problem_set(problem, "cannot load the font '%s': %s; choose another", shown, cause);
}

/* It reads only what never changes in the face. */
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
    if (ranking || !config_of(finder) || !(ranking = malloc(sizeof *ranking)))
        return ranking;
    *ranking = (struct ranking){.next = finder->rankings, .like = like};
    FcPattern *wanted = pattern_like(like);
    if (wanted && FcConfigSubstitute(finder->config, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        ranking->fonts =
            FcFontSort(finder->config, wanted, FcFalse, &ranking->covered, &(FcResult){0});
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
    const char *cause;
    while (opened->face != face)
        opened = opened->next;
    if (!opened->probe && !(opened->probe = face_open(opened->path, opened->index, &cause)))
        return true;
    struct glyph glyph = {opened->probe, face_glyph_index(opened->probe, character), PROBED_SIZE};
    return !box_is_empty(glyph_bounds(glyph, true));
}

static struct face *first_with(struct finder *finder, const FcFontSet *fonts, uint32_t character,
                               bool needs_outlines)
{
    struct face *face = NULL;
    for (int rank = 0; rank < fonts->nfont && !face; rank++) {
        const FcPattern *font = fonts->fonts[rank];
        const char *cause;
        if (FcCharSetHasChar(characters_of(font), character) && !is_so(font, FC_COLOR) &&
            (!needs_outlines || is_so(font, FC_OUTLINE)))
            face = open_font(finder, font, &cause);
        if (face && needs_outlines && !has_ink(finder, face, character))
            face = NULL;
    }
    return face;
}

void finder_find_fallbacks(struct finder *finder, const struct face *like,
                           const struct characters *characters, struct face **faces)
{
    const struct ranking *ranking = ranking_for(finder, like);
    for (size_t i = 0; i < characters->count; i++) {
        uint32_t character = characters->values[i];
        faces[i] = NULL;
        if (!ranking || !FcCharSetHasChar(ranking->covered, character))
            continue;
        /* Blanks are the last resort, and so are bitmaps, which cannot follow the size. */
        faces[i] = first_with(finder, ranking->fonts, character, true);
        if (!faces[i])
            faces[i] = first_with(finder, ranking->fonts, character, false);
    }
}
