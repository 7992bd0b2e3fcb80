/* A line of text, from cached glyphs. */
#pragma once

#include "primitive.h"

prepare_function text_prepare;
