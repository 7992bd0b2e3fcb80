/* Sends a script and commands, and prints what comes back. */
#pragma once

#include "connection.h"

struct job {
    const char *script_name; /* NULL for none */
    int script_fd;
    char **commands;          /* after the script, up to a NULL; none holds a line end */
    const char *picture_path; /* NULL for none */
};

/* Returns the exit status, once the picture is on screen. */
int run_job(struct connection *connection, const struct job *job);
