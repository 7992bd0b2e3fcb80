/* Windows-1252, in which bytes that are not UTF-8 are read. */
#pragma once

#include "base/reader.h"

uint32_t western_character(uint8_t byte);
/* False if the line's stray bytes give what no Western language writes, as other code pages do. */
bool western_makes_sense(struct text line);
