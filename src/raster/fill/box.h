/* A filled box: the whole of the primitive's clip. */
#pragma once

#include "../primitive.h"

bool box_prepare(const struct primitive *primitive, void *room, struct preparation *preparation);
