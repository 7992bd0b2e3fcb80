/* --snapshot. */
#pragma once

#include "base/problem.h"
#include "raster/surface.h"

bool snapshot_write(const struct surface *picture, const char *path, struct problem *problem);
