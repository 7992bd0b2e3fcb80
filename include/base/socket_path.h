/* Where the daemon and its clients meet. */
#pragma once

#include <sys/un.h>

#include "base/problem.h"

#define SYSTEM_SOCKET_PATH "/run/kmsdraw.sock"

/* $KMSDRAW_SOCKET, or NULL if that is unset or empty. */
const char *socket_path_from_environment(void);
/* The socket in $XDG_RUNTIME_DIR, in static storage, or NULL if that is unset or empty. */
const char *socket_path_of_user(void);

bool socket_address(const char *path, struct sockaddr_un *address, struct problem *problem);
