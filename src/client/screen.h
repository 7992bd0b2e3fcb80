/* The daemon's display as the lab and the benchmark use it. Failures are logged here. */
#pragma once

#include <stdint.h>

#include "connection.h"

struct screen {
    struct connection *connection;
    int32_t width, height;
    bool has_text; /* a daemon may have no font */
};

bool screen_open(struct screen *screen, struct connection *connection);
/* Asks again for the size, which a change of mode alters. */
bool screen_measure(struct screen *screen);

/*
 * Sends a query and returns what follows its "ok", until the connection is next used. NULL if it or
 * an earlier command failed, or the daemon has gone.
 */
const char *screen_ask(const struct screen *screen, const char *query);
/* The same for a list, whose items go to `take`. */
bool screen_list(const struct screen *screen, const char *query,
                 void (*take)(void *data, const char *item), void *data);
/* Whether a command that one can do without has worked. Its error is not fatal. */
bool screen_try(const struct screen *screen, const char *command);

int screen_exit_status(const struct screen *screen, bool succeeded);

/* Does nothing when the daemon has no font. */
void screen_text(const struct screen *screen, int32_t x, int32_t y, const char *color,
                 const char *text);
