/* kmsdrawd --list. */
#pragma once

#include <stdio.h>

#include "base/problem.h"

/* Prints a card (NULL for all) with its outputs, modes and formats, and changes nothing. */
bool kms_list(FILE *file, const char *path, struct problem *problem);
