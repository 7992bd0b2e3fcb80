#include "options.h"

#include <fnmatch.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon.h"

enum {
    FEWEST_ROUNDS = 3,
    MOST_ROUNDS = 11,
    SECONDS_FOR_A_ROW = 3,
};

static const char usage[] =
    "Usage: bench [OPTION...] [PART|ROW]...\n"
    "Measures kmsdrawd beside its peers, as it runs on a card: with a copy of the picture, and\n"
    "non-temporal stores to the card's page. A ROW may be a pattern, such as 'line-*'.\n"
    "\n"
    "  scripts    ordinary scripts through socat, beside Xvfb and AGG\n"
    "  reads      counts the loads from the card's page, which should be none\n"
    "  libraries  the rasteriser's lines, beside SDL2, OpenCV, libgd and cairo\n"
    "  fills      whole-screen fills, beside memset\n"
    "  pictures   kmsdraw show, beside libpng alone\n"
    "  waits      how long another client waits beside costly commands\n"
    "  growth     time, memory and descriptors at ten times the work\n"
    "\n"
    "  --daemon PROGRAM  measure this one, not ./kmsdrawd; give it again to compare\n"
    "  --rounds N        default: 11, or as few as 3 once a row has taken 3 seconds\n"
    "  --cached          draw in one page of ordinary memory, with no card\n"
    "  --direct          leave out the frame, rotation and rgb565\n"
    "  --small-blocks    let socat move its default 8 KiB at a time, not 256 KiB\n"
    "  --list            print the rows' names\n"
    "  --write FOLDER    write each row's script there, as ROW.kms\n";

struct options options_parse(int argc, char **argv)
{
    static const struct option known[] = {{"daemon", required_argument, NULL, 'd'},
                                          {"rounds", required_argument, NULL, 'r'},
                                          {"direct", no_argument, NULL, 'D'},
                                          {"small-blocks", no_argument, NULL, 's'},
                                          {"list", no_argument, NULL, 'l'},
                                          {"write", required_argument, NULL, 'w'},
                                          {"cached", no_argument, NULL, 'c'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    struct options options = {.daemons = {"./kmsdrawd"}};
    for (int flag; (flag = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        long number = flag == 'r' ? strtol(optarg, NULL, 10) : 0;
        if (flag == 'd' && options.daemon_count < DAEMON_LIMIT) {
            options.daemons[options.daemon_count++] = optarg;
        } else if (number >= 1 && number <= ROUND_LIMIT) {
            options.rounds = (size_t)number;
        } else if (flag == 'D') {
            options.direct_only = true;
        } else if (flag == 's') {
            daemon_socat_block = "-b8192";
        } else if (flag == 'c') {
            daemon_has_card = false;
        } else if (flag == 'l') {
            options.lists = true;
        } else if (flag == 'w') {
            options.folder = optarg;
        } else {
            fputs(usage, flag == 'h' ? stdout : stderr);
            exit(flag == 'h' ? EXIT_SUCCESS : 2);
        }
    }
    options.daemon_count += options.daemon_count == 0;
    options.names = argv + optind;
    return options;
}

bool options_choose(const struct options *options, const char *part, const char *row)
{
    for (char **name = options->names; *name; name++) {
        if (strcmp(*name, part) == 0 || fnmatch(*name, row, 0) == 0)
            return true;
    }
    return !*options->names;
}

bool options_want_round(const struct options *options, size_t done, double start)
{
    if (options->rounds > 0)
        return done < options->rounds;
    return done < FEWEST_ROUNDS ||
           (done < MOST_ROUNDS &&
            seconds_now() - start < SECONDS_FOR_A_ROW * (double)options->daemon_count);
}

FILE *options_create_script(const struct options *options, const char *row)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.kms", options->folder, row);
    FILE *file = fopen(path, "w");
    require(file != NULL, "write a script in the folder after --write");
    return file;
}
