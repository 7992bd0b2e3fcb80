/*
 * Fonts from files. Whatever may be slow is done on another thread: a function that gives
 * STEP_BLOCKED should be called again in a few milliseconds. A program that uses this links
 * $(font_libraries).
 */
#pragma once

#include "base/problem.h"
#include "base/step.h"
#include "raster/font.h"

/* The starting font. It opens nothing yet. NULL asks for an installed one. Returns NULL when memory
 * runs out. */
struct font *font_create(const char *path_or_null);
/* Takes the starting font, or NULL. All that font_find() gave go with it. It is for the end of the
 * program: while another thread is at work, it frees nothing. */
void font_destroy(struct font *font);

/* Loads the starting font at once, on this thread. After a failure, the next call tries again. */
bool font_load(struct font *font, struct problem *problem);
/* Loads what the text's first run needs. After STEP_FAILED, the font's `explain` says why. */
enum step font_load_for(struct font *font, struct lettering text);
/* Replaces *font by the installed font of that name. */
enum step font_find(struct font **font, const char *name, struct problem *problem);
