/* Tells the words of one command, as in `kmsdraw clear red`, from a command in each argument. */
#pragma once

#include "base/buffer.h"

/* Whether it is a command's name and no more, where the command cannot stand alone. */
bool unquoted_needs_more(const char *word);
/* The words go up to a NULL. If they are one command, returns it, in `line`. Otherwise NULL. */
char *unquoted_command(char **words, struct buffer *line);
