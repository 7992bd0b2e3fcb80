/* What one call of kmsdraw is asked to run, and how it can end. */
#pragma once

#include <stdbool.h>

enum {
    EXIT_COMMAND_FAILED = 1,
    EXIT_USAGE_OR_NO_DAEMON = 2,
};

struct invocation {
    const char *script_name; /* NULL for none */
    int script_fd;
    char **commands;          /* after the script, up to a NULL; none holds a line end */
    const char *shown_path;   /* for `show`, which comes after the commands; otherwise NULL */
    char **shown_words;       /* that follow the path, up to a NULL */
    const char *picture_path; /* to save; NULL for none */
    bool stops_on_error;
};

struct connection;

/* Both return the exit status. This one, for -n, finds the errors with no daemon. */
int check_invocation(const struct invocation *invocation);

/* Prints what the daemon sends back, and returns once the picture is on screen. */
int run_invocation(struct connection *connection, const struct invocation *invocation);
