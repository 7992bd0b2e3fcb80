/* The words that follow `lab` on the command line. */
#pragma once

#include "slide.h"

/* `words` ends with a NULL, and is cut up at blanks and commas. */
bool slide_parse(struct slide *slide, char **words, struct problem *problem);
