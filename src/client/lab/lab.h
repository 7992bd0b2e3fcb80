/* kmsdraw lab: lines drawn by hand on a magnified grid, in the pixels of a chosen algorithm. */
#pragma once

#include "../connection.h"

/* Opens a second connection, to `socket_path` or the default, for events. Returns the status. */
int lab_main(struct connection *connection, const char *socket_path);
