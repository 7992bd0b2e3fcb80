/* What one call of kmsdraw is asked to run, and how it can end. */
#pragma once

#include <stdbool.h>

enum {
    EXIT_COMMAND_FAILED = 1,
    EXIT_USAGE_OR_NO_DAEMON = 2,
};

/* A command from the command line. */
struct argument {
    char *line;       /* only that of a `textbox` may hold line ends */
    char *shown_path; /* for `show`, whose line is the `image` to send; otherwise NULL */
};

struct invocation {
    const char *script_name; /* NULL for none */
    int script_fd;
    struct argument *arguments; /* run after the script, up to one whose line is NULL */
    bool shows;                 /* one of them is a `show` */
    const char *picture_path;   /* to save; NULL for none */
    bool stops_on_error;
};

struct connection;

/* For -n: finds the errors with no daemon. Returns the exit status. */
int check_invocation(const struct invocation *invocation);

/* Prints what the daemon sends back, and returns the exit status once the picture is on screen. */
int run_invocation(struct connection *connection, const struct invocation *invocation);
