/* Asks the daemon, on a connection of its own, whether it is there and what it knows. */
#pragma once

#include "base/problem.h"

/* A NULL path is the default one. */
bool probe_wait(const char *path, double seconds, struct problem *problem);
/* Fails if it does not answer, or is older than the command, which `use` needs. */
bool probe_command(const char *path, const char *command, const char *use, struct problem *problem);
