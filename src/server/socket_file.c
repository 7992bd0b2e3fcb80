#include "server/socket_file.h"

#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/socket_path.h"

static bool find_group(const char *name, gid_t *id, struct problem *problem)
{
    const struct group *group = getgrnam(name);
    char *end;
    *id = group ? group->gr_gid : (gid_t)strtoul(name, &end, 10);
    if (group || (*name >= '0' && *name <= '9' && *end == '\0'))
        return true;
    return problem_set(problem, "there is no group '%s'; 'getent group' lists them", name);
}

/* Returns 0, or why nobody answered. A full queue is a busy daemon. */
static int knock(const struct sockaddr_un *address)
{
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return errno;
    int error = connect(fd, (const struct sockaddr *)address, sizeof *address) == 0 ? 0 : errno;
    close(fd);
    return error == EAGAIN ? 0 : error;
}

static bool clear_the_way(const struct sockaddr_un *address, struct problem *problem)
{
    const char *path = address->sun_path;
    struct stat existing;
    if (lstat(path, &existing) != 0)
        return true;
    if (!S_ISSOCK(existing.st_mode))
        return problem_set(
            problem, "%s exists and is not a socket; move it, or choose another --socket", path);
    int error = knock(address);
    if (error == 0)
        return problem_set(
            problem, "%s is in use by a running daemon; stop that one, or choose another --socket",
            path);
    if (error == ECONNREFUSED && unlink(path) == 0)
        return true;
    return problem_set(problem, "cannot replace the socket %s: %s; choose another --socket", path,
                       strerror(error == ECONNREFUSED ? errno : error));
}

static bool bind_name(struct socket_file *file, const struct sockaddr_un *address, mode_t mode,
                      struct problem *problem)
{
    struct stat created;
    mode_t usual_mask = umask(0777 & ~mode);
    bool bound = bind(file->fd, (const struct sockaddr *)address, sizeof *address) == 0 &&
                 lstat(file->path, &created) == 0;
    umask(usual_mask);
    if (!bound) {
        return problem_set(problem,
                           "cannot create the socket %s: %s; give --socket a path in a folder that "
                           "you can write to",
                           file->path, strerror(errno));
    }
    file->device = created.st_dev;
    file->inode = created.st_ino;
    return true;
}

/* Nobody can connect before listen(), so the socket is never open to the wrong group. */
static bool start_listening(const struct socket_file *file, const char *group, gid_t id,
                            struct problem *problem)
{
    if (group && lchown(file->path, (uid_t)-1, id) != 0) {
        return problem_set(
            problem, "cannot give the socket to group '%s': %s; join that group, or run as root",
            group, strerror(errno));
    }
    return listen(file->fd, SOMAXCONN) == 0 ||
           problem_set(problem, "cannot listen on %s: %s", file->path, strerror(errno));
}

bool socket_file_open(struct socket_file *file, const char *path, const char *group,
                      struct problem *problem)
{
    struct sockaddr_un address;
    gid_t id = 0;
    if (!socket_address(path, &address, problem) || (group && !find_group(group, &id, problem)) ||
        !clear_the_way(&address, problem))
        return false;
    *file =
        (struct socket_file){.fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), .path = path};
    if (file->fd < 0)
        return problem_set(problem, "cannot create a socket: %s", strerror(errno));
    if (bind_name(file, &address, group ? 0660 : 0600, problem) &&
        start_listening(file, group, id, problem))
        return true;
    socket_file_close(file);
    return false;
}

void socket_file_close(struct socket_file *file)
{
    struct stat now;
    if (lstat(file->path, &now) == 0 && now.st_dev == file->device && now.st_ino == file->inode)
        unlink(file->path);
    close(file->fd);
    file->fd = -1;
}
