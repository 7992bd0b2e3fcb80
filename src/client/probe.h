/* Asks the daemon, on a connection of its own, whether it is there and what it knows. */
#pragma once

#include "base/problem.h"

/* A NULL path is the default one. */
bool probe_wait(const char *path, double seconds, struct problem *problem);
/* Fails if the daemon is silent or lacks the command. `use` names the feature that needs it. */
bool probe_command(const char *path, const char *command, const char *use, struct problem *problem);
