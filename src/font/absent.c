/* The font of a build without FreeType, which can only say so. */
#include "font/freetype.h"
#include "font/wrap.h"

static struct line_metrics no_metrics(struct font *font, int32_t height)
{
    (void)font, (void)height;
    return (struct line_metrics){0};
}

static bool no_glyphs(struct font *font, struct lettering *rest, struct glyph_run *run)
{
    (void)font, (void)rest, (void)run;
    return false;
}

static bool is_never_ready(struct font *font, struct lettering text)
{
    (void)font, (void)text;
    return false;
}

static void explain(struct font *font, struct problem *problem)
{
    font_load(font, problem);
}

struct font *font_create(const char *path_or_null)
{
    static struct font absent = {no_metrics, no_glyphs, is_never_ready, .explain = explain};
    (void)path_or_null;
    return &absent;
}

void font_destroy(struct font *font)
{
    (void)font;
}

bool font_load(struct font *font, struct problem *problem)
{
    (void)font;
    return problem_set(problem, "this build has no FreeType, so it cannot load a font; install "
                                "libfreetype-dev and configure --with-freetype");
}

enum step font_load_for(struct font *font, struct lettering text)
{
    (void)font, (void)text;
    return STEP_FAILED;
}

enum step font_wrap(struct font *font, struct wrapping *wrapping)
{
    (void)font, (void)wrapping;
    return STEP_FAILED;
}

enum step font_find(struct font **font, const char *name, struct problem *problem)
{
    (void)name;
    font_load(*font, problem);
    return STEP_FAILED;
}
