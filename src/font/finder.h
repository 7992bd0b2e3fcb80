/*
 * Finds installed fonts with fontconfig, and opens them. Any call may take seconds. It owns the
 * faces, but touches none that it has handed out, so it can work while another thread draws.
 */
#pragma once

#include "base/problem.h"
#include "catalogue.h"
#include "family.h"

/* Zeroed, it is ready, and has cost nothing. */
struct finder {
    struct catalogue catalogue;
    int shortage; /* the passing error that the present search has met, or 0 */
    struct opened *opened;
    struct ranking *rankings;
};

void finder_finish(struct finder *finder);

bool finder_find(struct finder *finder, const char *name, struct faces *faces,
                 struct problem *problem);
/* For each character, the face most like this one that has it, or NULL. It fails only when
 * memory or descriptors run out. */
bool finder_find_fallbacks(struct finder *finder, const struct face *like,
                           const struct characters *characters, struct face **faces,
                           struct problem *problem);
