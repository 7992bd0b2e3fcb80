/* The lines that `help` gives for a command. Each function returns false if memory runs out. */
#pragma once

#include "call.h"

/* One line: its usage, and what it does. */
bool help_summarise(struct buffer *reply, const struct command *command);
/* Indented lines: the choices that its usage does not spell out, and an example. */
bool help_explain(struct buffer *reply, const struct command *command);
