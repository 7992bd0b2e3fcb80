#include "names.h"

#include <strings.h>

#include "base/utf8.h"
#include "raster/geometry.h"

enum {
    SUGGESTIONS = 3,
};

const char *pattern_string(const FcPattern *pattern, const char *property, int index)
{
    FcChar8 *string;
    return FcPatternGetString(pattern, property, index, &string) == FcResultMatch
               ? (const char *)string
               : "";
}

static char lowered(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

/* Ignores case and spaces, as fontconfig does. */
static bool is_same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (lowered(*a) != lowered(*b) || !*a)
            return *a == *b;
    }
}

static bool has_name(const FcPattern *font, const char *property, const char *name)
{
    const char *own;
    for (int i = 0; *(own = pattern_string(font, property, i)); i++) {
        if (is_same_name(own, name))
            return true;
    }
    return false;
}

static bool is_generic(const char *family)
{
    static const char *const names[] = {"", "sans", "sans-serif", "serif", "mono", "monospace"};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        if (is_same_name(family, names[i]))
            return true;
    }
    return false;
}

/* A name that a font has is taken as it stands, even if it holds fontconfig's punctuation. */
static FcPattern *pattern_of(const FcFontSet *fonts, const char *name)
{
    const FcPattern *fully_named = NULL;
    for (int i = 0; i < fonts->nfont; i++) {
        if (has_name(fonts->fonts[i], FC_FAMILY, name))
            return FcPatternBuild(NULL, FC_FAMILY, FcTypeString, name, NULL);
        if (has_name(fonts->fonts[i], FC_FULLNAME, name) ||
            has_name(fonts->fonts[i], FC_POSTSCRIPT_NAME, name))
            fully_named = fonts->fonts[i];
    }
    if (!fully_named)
        return FcNameParse((const FcChar8 *)name);
    return FcPatternBuild(NULL, FC_FAMILY, FcTypeString, pattern_string(fully_named, FC_FAMILY, 0),
                          FC_STYLE, FcTypeString, pattern_string(fully_named, FC_STYLE, 0), NULL);
}

/* The share of their pairs of letters that two names have in common. */
static double likeness(const char *typed, const char *name)
{
    double shared = 0;
    for (const char *at = typed; at[0] && at[1]; at++)
        shared += strcasestr(name, (char[]){at[0], at[1], '\0'}) != NULL;
    return shared / (double)(strlen(typed) + strlen(name));
}

static void explain(const FcFontSet *fonts, const char *name, struct problem *problem)
{
    const char *nearest[SUGGESTIONS] = {"", "", ""};
    char shown[96];
    utf8_escape(shown, sizeof shown, name, strlen(name));
    problem_set(problem, "no installed font is named '%s'", shown);
    for (size_t count = 0; count < SUGGESTIONS; count++) {
        double best = -1;
        for (int i = 0; i < fonts->nfont; i++) {
            const char *family = pattern_string(fonts->fonts[i], FC_FAMILY, 0);
            bool is_new = *family && likeness(name, family) > best;
            for (size_t earlier = 0; earlier < count; earlier++)
                is_new &= strcmp(nearest[earlier], family) != 0;
            if (is_new)
                best = likeness(name, nearest[count] = family);
        }
        if (best < 0)
            break;
        utf8_escape(shown, sizeof shown, nearest[count], strlen(nearest[count]));
        problem_append(problem, "%s '%s'", count == 0 ? "; the nearest are" : ",", shown);
    }
    problem_append(problem, "; fc-list names them all");
}

FcPattern *name_match(FcConfig *config, const char *name, struct problem *problem)
{
    const FcFontSet *fonts = FcConfigGetFonts(config, FcSetSystem);
    fonts = fonts ? fonts : &(FcFontSet){0};
    FcPattern *asked = pattern_of(fonts, name);
    FcPattern *wanted = asked ? FcPatternDuplicate(asked) : NULL;
    FcPattern *match = NULL;
    if (wanted && FcConfigSubstitute(config, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        /* The size comes from the pen, and must not outweigh the style. */
        FcPatternDel(wanted, FC_SIZE);
        FcPatternDel(wanted, FC_PIXEL_SIZE);
        match = FcFontMatch(config, wanted, &(FcResult){0});
    }
    bool is_named = false;
    for (int i = 0; match && !is_named && (i == 0 || *pattern_string(asked, FC_FAMILY, i)); i++) {
        const char *family = pattern_string(asked, FC_FAMILY, i);
        is_named = is_generic(family) || has_name(match, FC_FAMILY, family);
    }
    FcPatternDestroy(asked);
    FcPatternDestroy(wanted);
    if (is_named)
        return match;
    FcPatternDestroy(match);
    explain(fonts, name, problem);
    return NULL;
}
