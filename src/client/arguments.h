/* Turns the words of the command line into commands. */
#pragma once

#include <stddef.h>

#include "base/problem.h"
#include "invocation.h"

/* An empty list, with room for so many. */
struct argument *arguments_create(size_t count);
void arguments_destroy(struct argument *arguments);

/* Fills the invocation's list. The words go up to a NULL. */
bool arguments_parse(struct invocation *invocation, char **words, struct problem *problem);
