#include "relay.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

#include "base/thread.h"

enum {
    /* A write of up to PIPE_BUF is never split, so the reader never sees half an event. */
    BATCH = PIPE_BUF / sizeof(struct input_event),
    PIPE_SIZE = 256 * 1024,
    STACK_SIZE = 256 * 1024,
};

/* False if the device has gone, or the pipe has been closed. */
static bool pass_on_events(const struct relay *relay)
{
    struct input_event events[BATCH];
    size_t count = 0;
    unsigned flag = LIBEVDEV_READ_FLAG_NORMAL;
    for (;;) {
        int status = libevdev_next_event(relay->device, flag, &events[count]);
        bool is_last = status < 0 && (status != -EAGAIN || flag == LIBEVDEV_READ_FLAG_NORMAL);
        count += status >= 0;
        if (count == BATCH || (is_last && count > 0)) {
            if (write(relay->write_end, events, count * sizeof *events) < 0)
                return false;
            count = 0;
        }
        if (is_last)
            return status == -EAGAIN;
        flag = status == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
                                                   : LIBEVDEV_READ_FLAG_NORMAL;
    }
}

static void *run(void *data)
{
    const struct relay *relay = data;
    /* The write end reports an error once relay_stop() has closed the read end. */
    struct pollfd watched[] = {{.fd = libevdev_get_fd(relay->device), .events = POLLIN},
                               {.fd = relay->write_end}};
    while (pass_on_events(relay) && !((watched[0].revents | watched[1].revents) & ~POLLIN))
        poll(watched, 2, -1);
    close(relay->write_end);
    return NULL;
}

bool relay_start(struct relay *relay, struct libevdev *device)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    *relay = (struct relay){.device = device, .write_end = ends[1], .read_end = ends[0]};
    fcntl(relay->read_end, F_SETFL, O_NONBLOCK);
    fcntl(relay->read_end, F_SETPIPE_SZ, PIPE_SIZE);
    int error = thread_spawn(&relay->thread, STACK_SIZE, run, relay);
    if (error) {
        close(ends[0]);
        close(ends[1]);
        errno = error;
    }
    return !error;
}

void relay_stop(struct relay *relay)
{
    close(relay->read_end);
    pthread_join(relay->thread, NULL);
}
