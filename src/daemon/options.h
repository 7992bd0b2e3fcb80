/* kmsdrawd's command line. */
#pragma once

#include <stdio.h>

#include "display/display.h"

enum {
    EXIT_USAGE = 2,
};

enum action {
    ACTION_SERVE,
    ACTION_LIST,
    ACTION_HELP,
    ACTION_VERSION,
};

struct options {
    enum action action;
    const char *socket; /* NULL for the default */
    const char *group;
    bool headless; /* its size is display.mode */
    struct display_options display;
    int vt; /* 0 for the present console */
    bool no_seat, locks_console;
    const char *font, *script, *snapshot;
};

bool options_parse(struct options *options, int argc, char **argv, struct problem *problem);
void options_print_help(FILE *stream);

/* The socket that the options, the environment and the user's identity choose. */
const char *options_socket_path(const struct options *options, struct problem *problem);
