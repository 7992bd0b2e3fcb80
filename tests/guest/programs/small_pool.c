/*
 * Preloaded in a guest: dumb buffers come from a pool of POOL_BYTES, as they do from the contiguous
 * memory of most ARM boards. No driver that a guest can run has such a pool.
 */
#include <drm.h>
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    HANDLE_LIMIT = 256,
};

static uint64_t used, sizes[HANDLE_LIMIT];

static int create(int fd, struct drm_mode_create_dumb *buffer)
{
    const char *pool = getenv("POOL_BYTES");
    uint64_t size = (uint64_t)buffer->width * buffer->height * buffer->bpp / 8;
    if (pool && used + size > strtoull(pool, NULL, 10)) {
        errno = ENOMEM;
        return -1;
    }
    int status = (int)syscall(SYS_ioctl, fd, DRM_IOCTL_MODE_CREATE_DUMB, buffer);
    if (status == 0) {
        sizes[buffer->handle % HANDLE_LIMIT] = size;
        used += size;
    }
    return status;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == DRM_IOCTL_MODE_CREATE_DUMB)
        return create(fd, argument);
    if (request == DRM_IOCTL_MODE_DESTROY_DUMB)
        used -= sizes[((struct drm_mode_destroy_dumb *)argument)->handle % HANDLE_LIMIT];
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
