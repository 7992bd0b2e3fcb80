/*
 * The rules for closed connections. A client that has only ended its input is still open, as it
 * reads its replies.
 *
 *   OPEN    -> CLOSED     when the client closes
 *   OPEN    -> CANCELLED  when it closes after `onclose cancel`
 *   CLOSED  -> HURRIED    when it is the oldest of too many, or its descriptor is needed
 *   CLOSED or HURRIED -> CANCELLED  when another client sends `cancel`
 */
#pragma once

#include <stdbool.h>

enum {
    OPEN_LIMIT = 256,
    /* So many closed connections may go on sleeping and waiting. */
    UNHURRIED_LIMIT = 256,
    /* While so many have work left, a new client may only send `cancel`. */
    CLOSED_LIMIT = 512,
};

enum peer {
    PEER_OPEN,
    PEER_CLOSED,
    PEER_HURRIED,
    PEER_CANCELLED,
};

static const struct peer_rules {
    bool runs;        /* what it sent */
    bool keeps_time;  /* in `sleep`, `wait` and `present` */
    bool is_listened; /* so a last `sleep` or `wait`, or a subscription, keeps it alive */
} peer_rules[] = {
    [PEER_OPEN] = {.runs = true, .keeps_time = true, .is_listened = true},
    [PEER_CLOSED] = {.runs = true, .keeps_time = true, .is_listened = false},
    [PEER_HURRIED] = {.runs = true, .keeps_time = false, .is_listened = false},
    [PEER_CANCELLED] = {.runs = false, .keeps_time = false, .is_listened = false},
};
