/* The font that every pen starts with. It is found without fontconfig, whose start is slow. */
#pragma once

#include "base/problem.h"
#include "face.h"

/* NULL asks for an installed font. Returns NULL on failure. */
struct face *starting_face_open(const char *path_or_null, struct problem *problem);
