/* kmsdraw's command line. */
#pragma once

#include "base/buffer.h"
#include "invocation.h"
#include "lab/lab.h"

enum action {
    ACTION_RUN,
    ACTION_CHECK,
    ACTION_LAB,
    ACTION_SLIDE,
    ACTION_BENCH,
    ACTION_PRINT,
};

struct options {
    enum action action;
    const char *text_to_print;
    const char *socket; /* NULL for the default */
    bool waits;
    double wait_seconds;
    struct invocation invocation; /* its script is not open yet */
    struct slide slide;
    char **words; /* of the command line, less its options, up to a NULL */
};

/* Reorders argv. Release the options even after a failure. */
bool options_parse(struct options *options, int argc, char **argv, struct problem *problem);
void options_release(struct options *options);
