/* A midpoint circle or ellipse, and all inside it. */
#pragma once

#include "../primitive.h"

bool ellipse_prepare(const struct primitive *primitive, void *room,
                     struct preparation *preparation);
