/* Thick or antialiased strokes, as prepared shapes. */
#pragma once

#include "../primitive.h"

bool stroke_path_prepare(const struct primitive *primitive, void *room,
                         struct preparation *preparation);
bool stroke_arc_prepare(const struct primitive *primitive, void *room,
                        struct preparation *preparation);
bool stroke_ellipse_prepare(const struct primitive *primitive, void *room,
                            struct preparation *preparation);
