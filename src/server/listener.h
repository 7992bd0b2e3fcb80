/* Accepts connections, and turns away with a reason those that cannot be served. */
#pragma once

#include "base/loop.h"
#include "base/problem.h"

struct listener_owner {
    /* Takes over the descriptor, or says why not. */
    bool (*admit)(void *data, int fd, struct problem *problem);
    /* Descriptors have run out. True if one may soon be free. */
    bool (*make_room)(void *data);
    void *data;
};

struct listener;

/* The socket stays the caller's. NULL when memory runs out. */
struct listener *listener_create(struct loop *loop, int socket, struct listener_owner owner);
/* Also takes NULL. */
void listener_destroy(struct listener *listener);

/* Until this is called, connections wait in the kernel. */
void listener_start(struct listener *listener);
