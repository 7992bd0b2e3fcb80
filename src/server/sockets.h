/* The connections that came through the socket: who is admitted, hurried and cancelled. */
#pragma once

#include "connection.h"

/* Set the first two, and zero the rest. */
struct sockets {
    struct shared *shared;
    struct scheduler *scheduler;
    struct connection *newest;
    bool has_drawn; /* some connection has, since the daemon started */
};

void sockets_close_all(struct sockets *sockets);

/* Takes over the descriptor and gives it its first turn, or says why not. */
bool sockets_admit(struct sockets *sockets, int fd, struct problem *problem);
/* False if no closed connection was still keeping time. */
bool sockets_hurry_oldest(struct sockets *sockets);
/* Carries out a `cancel`. */
void sockets_cancel_closed(struct sockets *sockets, struct connection *sender, bool only_own);
/* True if connection_tell() is true for any of them. */
bool sockets_tell(struct sockets *sockets, const struct news *news);
