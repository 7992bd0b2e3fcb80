/* One connection: its reads, its turns, its errors and its end. */
#pragma once

#include "client.h"
#include "peer.h"
#include "scheduler.h"

struct connection;

/* What a connection tells whoever made it. */
struct connection_owner {
    /* After each turn. Nothing is left to do once it has ended, and the owner destroys it. */
    void (*had_turn)(void *data, struct connection *connection, bool has_ended);
    void (*sent_cancel)(void *data, struct connection *connection, bool only_own);
    /* Takes errors in place of the client. May be NULL. */
    void (*failed)(void *data, uint64_t line_number, const struct problem *problem);
    void *data;
};

struct connection {
    struct client client;
    struct connection_owner owner;
    struct connection *older; /* in the owner's list */
    struct scheduler *scheduler;
    struct task task;
    struct timer timer;
    struct watch watch;
    struct reader reader;
    enum peer peer;
    bool is_socket, is_readable, awaits_room;
    bool may_only_cancel; /* it came while too many closed connections had work left */
    bool has_stopped;     /* at an error: the rest of its input is thrown away */
};

/*
 * Replies go to the same descriptor if that is a socket, and otherwise to standard output. The
 * descriptor stays the caller's. NULL when memory runs out.
 */
struct connection *connection_create(struct shared *shared, struct scheduler *scheduler, int fd,
                                     bool is_socket, struct connection_owner owner);
void connection_destroy(struct connection *connection);

/* Now, and not through the scheduler. The connection may be destroyed by the end of it. */
void connection_take_turn(struct connection *connection);
void connection_set_peer(struct connection *connection, enum peer peer);
/* Finds out at once whether the client has closed, ahead of the event loop. */
void connection_check_peer(struct connection *connection);

struct news {
    enum news_kind kind;
    const char *answer; /* for a wait that it ends, or NULL */
    enum topic topic;   /* or 0 */
    const char *event;
    const struct problem *failure; /* ends the wait in place of an answer */
};

/* True if the news ended a wait, and the client is there to read the reply. */
bool connection_tell(struct connection *connection, const struct news *news);
