/* Runs a command once for each output under `output all`, each with its own placement. */
#pragma once

#include "protocol/session.h"

/*
 * Calls `act` with the session set to each output that the pen is on. If one call fails, the list
 * and the placements are as they were before the first.
 */
bool each_output(const struct run *run, bool (*act)(void *data, const struct screen *screen),
                 void *data);
