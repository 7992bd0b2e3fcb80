/* Fills a polygon that meets each row of memory in one span, as a triangle or a convex one does. */
#pragma once

#include "../primitive.h"

/* For a polygon with these visible bounds. False if it is of another kind, or costs too much. */
bool monotone_prepare(const struct primitive *primitive, struct box bounds, void *room,
                      struct preparation *preparation);
