/* Draws one band of a batch. Any thread may, and several may draw different bands at once. */
#pragma once

#include "batch.h"

void band_draw(const struct batch *batch, uint32_t index, struct workspace *workspace);
