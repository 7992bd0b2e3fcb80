/* The font of a build without FreeType, which can only say so. */
#include "font/freetype.h"

static int32_t no_width(struct font *font, struct lettering lettering)
{
    (void)font;
    (void)lettering;
    return 0;
}

static void no_ink(struct font *font, struct lettering lettering, const struct ink_sink *sink)
{
    (void)font;
    (void)lettering;
    (void)sink;
}

struct font *font_create(const char *path_or_null)
{
    static struct font absent = {no_width, no_ink};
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
