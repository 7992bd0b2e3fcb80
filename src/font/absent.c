/* The font of a build without FreeType, which can only say so. */
#include "font/freetype.h"

static int32_t no_width(struct font *font, struct lettering lettering)
{
    (void)font;
    (void)lettering;
    return 0;
}

static bool no_glyph(struct font *font, struct lettering *rest, struct glyph *glyph)
{
    (void)font;
    (void)rest;
    (void)glyph;
    return false;
}

struct font *font_create(const char *path_or_null)
{
    static struct font absent = {.width = no_width, .next = no_glyph};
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
