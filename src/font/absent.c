/* The font of a build without FreeType, which can only say so. */
#include "font/freetype.h"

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

struct font *font_create(const char *path_or_null)
{
    static struct font absent = {.metrics = no_metrics, .lay_out = no_glyphs};
    (void)path_or_null;
    return &absent;
}

bool font_load(struct font *font, struct problem *problem)
{
    (void)font;
    return problem_set(problem, "this build has no FreeType, so it cannot load a font; install "
                                "libfreetype-dev and configure --with-freetype");
}

void font_destroy(struct font *font)
{
    (void)font;
}
