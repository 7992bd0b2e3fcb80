/* kmsdraw bench: times each line algorithm in the running daemon, on its display memory. */
#pragma once

#include "../remote.h"

/* Returns the exit status. */
int bench_main(struct connection *connection);

/* Measures, prints the table and leaves the chart on the display. */
bool bench_run(const struct remote *remote);
