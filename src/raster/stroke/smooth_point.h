/* An antialiased one-pixel square, shared exactly among the four pixels under it. */
#pragma once

#include "../primitive.h"

bool smooth_point_prepare(const struct primitive *primitive, void *room,
                          struct preparation *preparation);
