/* A build without fontconfig finds no fonts. */
#include "finder.h"

void finder_finish(struct finder *finder)
{
    (void)finder;
}

bool finder_find(struct finder *finder, const char *name, struct faces *faces,
                 struct problem *problem)
{
    (void)finder, (void)name, (void)faces;
    return problem_set(problem, "this build has no fontconfig, so it cannot find a font by name; "
                                "use kmsdrawd --font FILE, or install libfontconfig-dev and "
                                "build again");
}

bool finder_find_fallbacks(struct finder *finder, const struct face *like,
                           const struct characters *characters, struct face **faces,
                           struct problem *problem)
{
    (void)finder, (void)like, (void)problem;
    for (size_t i = 0; i < characters->count; i++)
        faces[i] = NULL;
    return true;
}
