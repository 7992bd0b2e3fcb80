/* Tells the words of one command, as in `kmsdraw clear red`, from a command in each argument. */
#pragma once

#include "base/buffer.h"

/* Whether all that follows the last of these words belongs to a command, even if it starts with -.
 */
bool unquoted_ends_options(char **words, size_t count);
/*
 * The words go up to a NULL. Returns the index from which they are one command together; each word
 * before that is a command of its own.
 */
size_t unquoted_start(char **words);
/* Returns the words with a space between each, as a string in `line`. */
char *unquoted_join(char **words, struct buffer *line);
