/* The benchmark. Run it in the folder that holds kmsdrawd. */
#include <signal.h>
#include <stdlib.h>

#include "fills.h"
#include "growth.h"
#include "lines.h"
#include "pictures.h"
#include "reads.h"
#include "scripts.h"
#include "waits.h"

int main(int argc, char **argv)
{
    struct options options = options_parse(argc, argv);
    bool measures = !options.lists && !options.folder;
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; measures && options.daemon_count > 1 && i < options.daemon_count; i++)
        printf("Daemon %zu is %s\n", i + 1, options.daemons[i]);

    bool found = scripts_measure(&options);
    found |= measures && reads_measure(&options);
    found |= measures && lines_measure(&options);
    found |= measures && fills_measure(&options);
    found |= measures && pictures_measure(&options);
    found |= waits_measure(&options);
    found |= measures && growth_measure(&options);
    if (!found)
        fputs("bench: no part or row has that name; see --help and --list\n", stderr);
    return found ? EXIT_SUCCESS : 2;
}
