/* The command table. Parsing, help and usage errors come from it, and the manual is held to it. */
#pragma once

#include "call.h"
#include "names.h"

/* These two serve command_find(). A first word that needs a second has no handler. */
extern struct names command_names;
const struct command *command_find_further(struct text first, struct words *rest,
                                           struct problem *problem);

/* Takes a command's name from the front of the words. `first` is not empty. */
ALWAYS_INLINE const struct command *command_find(struct text first, struct words *rest,
                                                 struct problem *problem)
{
    const struct command *command = names_find(&command_names, first);
    return command && command->handler ? command : command_find_further(first, rest, problem);
}

/* For names of two words, a row that has only the first, and no handler. NULL for an unknown word.
 */
const struct command *command_starting_with(struct text first);
