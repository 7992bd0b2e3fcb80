#include "service.h"

#ifdef HAVE_SYSTEMD

#include <sys/socket.h>
#include <systemd/sd-daemon.h>

bool service_take_socket(int *fd, struct problem *problem)
{
    int count = sd_listen_fds(true);
    *fd = count > 0 ? SD_LISTEN_FDS_START : -1;
    if (count <= 0 || (count == 1 && sd_is_socket(*fd, AF_UNIX, SOCK_STREAM, true) > 0))
        return true;
    return problem_set(problem, "systemd must pass exactly one listening Unix socket; give the "
                                "socket unit one ListenStream=PATH, and Accept=no");
}

static void feed_watchdog(void *data)
{
    struct service *service = data;
    sd_notify(false, "WATCHDOG=1");
    loop_arm(service->loop, &service->watchdog, loop_now() + service->watchdog_period);
}

void service_announce(struct service *service, struct loop *loop)
{
    uint64_t microseconds;
    sd_notify(false, "READY=1");
    if (sd_watchdog_enabled(false, &microseconds) > 0) {
        *service = (struct service){
            loop, {.fire = feed_watchdog, .data = service}, microseconds * 1000 / 4};
        feed_watchdog(service);
    }
}

#else

#include <stdlib.h>
#include <unistd.h>

bool service_take_socket(int *fd, struct problem *problem)
{
    const char *addressee = getenv("LISTEN_PID");
    *fd = -1;
    return !addressee || strtol(addressee, NULL, 10) != getpid() ||
           problem_set(problem, "this build cannot take a socket from systemd; install "
                                "libsystemd's headers and configure again");
}

void service_announce(struct service *service, struct loop *loop)
{
    (void)service, (void)loop;
}

#endif
