/* Thin aliased circles, arcs and ellipses. */
#pragma once

#include "../primitive.h"

bool midpoint_outline_prepare(const struct primitive *primitive, void *room,
                              struct preparation *preparation);
