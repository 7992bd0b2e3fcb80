/* The listening socket and its name in the file system. */
#pragma once

#include <sys/types.h>

#include "base/problem.h"

struct socket_file {
    int fd;
    const char *path;
    dev_t device;
    ino_t inode;
};

/*
 * Mode 0600, or 0660 for `group` if that is not NULL. Replaces a dead daemon's socket, and leaves
 * a live one or any other file alone.
 */
bool socket_file_open(struct socket_file *file, const char *path, const char *group,
                      struct problem *problem);
/* Removes the name, unless another daemon has taken it over. */
void socket_file_close(struct socket_file *file);
