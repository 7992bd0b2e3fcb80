/* The daemon's display as the lab and the benchmark use it. Failures are logged here. */
#pragma once

#include <stdint.h>

#include "connection.h"

struct remote {
    struct connection *connection;
    int32_t width, height;
    bool has_text; /* a daemon may have no font */
};

bool remote_open(struct remote *remote, struct connection *connection);
/* Asks again for the size, which a change of mode alters. */
bool remote_measure(struct remote *remote);

/*
 * Sends a query and returns what follows its "ok", until the connection is next used. NULL if it or
 * an earlier command failed, or the daemon has gone.
 */
const char *remote_ask(const struct remote *remote, const char *query);
/* The same for a list, whose items go to `take`. */
bool remote_list(const struct remote *remote, const char *query,
                 void (*take)(void *data, const char *item), void *data);
/* Whether a command that one can do without has worked. Its error is not fatal. */
bool remote_try(const struct remote *remote, const char *command);

int remote_exit_status(const struct remote *remote, bool succeeded);

/* Does nothing when the daemon has no font. */
void remote_text(const struct remote *remote, int32_t x, int32_t y, const char *color,
                 const char *text);
