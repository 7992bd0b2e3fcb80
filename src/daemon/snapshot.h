/* --snapshot. */
#pragma once

#include "render/renderer.h"

/* Saves the first output's picture. */
bool snapshot_write(struct renderer *renderer, const char *path, struct problem *problem);
