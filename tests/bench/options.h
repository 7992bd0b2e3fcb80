/* The benchmark's command line. */
#pragma once

#include <stdio.h>

#include "support.h"

enum {
    DAEMON_LIMIT = 4,
    ROUND_LIMIT = 99,
};

struct options {
    const char *daemons[DAEMON_LIMIT];
    size_t daemon_count;
    size_t rounds;      /* 0 to go by the time that they take */
    bool direct_only;   /* no frame, rotation or rgb565 */
    bool lists;         /* print the rows' names, and measure nothing */
    const char *folder; /* write the rows' scripts there, and measure nothing */
    char **names;       /* of parts and rows, up to a NULL */
};

/* Exits after --help or bad usage. */
struct options options_parse(int argc, char **argv);
bool options_choose(const struct options *options, const char *part, const char *row);
/* Whether to time another round, after so many that began at that time. */
bool options_want_round(const struct options *options, size_t done, double start);
/* For --write: the file for a row's script. */
FILE *options_create_script(const struct options *options, const char *row);
