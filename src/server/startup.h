/* The start-up script: a connection whose errors go to the log, and its answers to standard output.
 */
#pragma once

#include "connection.h"

struct startup_owner {
    /* The script has stopped to wait for something, or has ended. */
    void (*paused)(void *data);
    void (*finished)(void *data, bool all_succeeded);
    void (*sent_cancel)(void *data, struct connection *connection, bool only_own);
    void *data;
};

/* Set the first three, and zero the rest. */
struct startup {
    struct shared *shared;
    struct scheduler *scheduler;
    struct startup_owner owner;
    const char *path;
    struct connection *connection; /* NULL unless it is running */
    uint64_t errors;
    int file_flags; /* to put back, as the shell or standard output may share them */
};

/* The path "-" is standard input. The script waits for a monitor first. */
bool startup_begin(struct startup *startup, const char *path, struct problem *problem);
/* Does nothing unless it is running. */
void startup_stop(struct startup *startup);
/* Whether a script was started, from a file that can be read again. */
bool startup_can_run_again(const struct startup *startup);
