/* Runs a job on the daemon: prints what comes back, and judges how it went. */
#pragma once

#include "connection.h"

/* Returns the exit status, once the picture is on screen. */
int run_job(struct connection *connection, const struct job *job);
