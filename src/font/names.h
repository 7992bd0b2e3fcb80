/* From a font's name to an installed font. */
#pragma once

#include <fontconfig/fontconfig.h>

#include "base/problem.h"

/* The caller destroys it. NULL if there is none, where fontconfig alone would give any font. */
FcPattern *name_match(FcConfig *config, const char *name, struct problem *problem);

/* "" if the pattern has no such string. */
const char *pattern_string(const FcPattern *pattern, const char *property, int index);
