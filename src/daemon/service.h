/* Running under systemd. Started in any other way, the daemon finds these calls do nothing. */
#pragma once

#include "base/loop.h"
#include "base/problem.h"

/* Zeroed, it is ready. */
struct service {
    struct loop *loop;
    struct timer watchdog;
    uint64_t watchdog_period;
};

/* The listening socket that systemd has passed, or -1 if there is none. It has no name to remove.
 */
bool service_take_socket(int *fd, struct problem *problem);
/* Tells systemd that the daemon is ready, and from then on that its loop still turns. */
void service_announce(struct service *service, struct loop *loop);
