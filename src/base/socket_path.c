#include "base/socket_path.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

static const char *filled_variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

const char *socket_path_from_environment(void)
{
    return filled_variable("KMSDRAW_SOCKET");
}

const char *socket_path_of_user(void)
{
    static char path[PATH_MAX];
    const char *folder = filled_variable("XDG_RUNTIME_DIR");
    if (!folder)
        return NULL;
    snprintf(path, sizeof path, "%s/kmsdraw.sock", folder);
    return path;
}

bool socket_address(const char *path, struct sockaddr_un *address, struct problem *problem)
{
    size_t length = strlen(path);
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (length == 0 || length >= sizeof address->sun_path) {
        return problem_set(
            problem, "a socket's path has 1 to %zu bytes, and '%.200s' has %zu; choose another",
            sizeof address->sun_path - 1, path, length);
    }
    memcpy(address->sun_path, path, length);
    return true;
}
