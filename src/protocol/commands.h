/* The command table. Parsing, help and usage errors come from it, and the manual is held to it. */
#pragma once

#include "call.h"

/* Takes a command's name from the front of the words. `first` is not empty. */
const struct command *command_find(struct text first, struct words *rest, struct problem *problem);
/* For names of two words, a row that has only the first, and no handler. NULL for an unknown word.
 */
const struct command *command_starting_with(struct text first);
