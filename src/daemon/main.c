/* kmsdrawd: wires the modules together, runs the loop, and undoes it all in reverse. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "devices.h"
#include "display/kms.h"
#include "font/freetype.h"
#include "raster/simd_level.h"
#include "server/server.h"
#include "server/socket_file.h"
#include "service.h"
#include "snapshot.h"

struct daemon {
    struct options options;
    struct loop *loop;
    struct watch signals;
    struct socket_file socket; /* with no path, it is systemd's */
    struct service service;
    struct font *font;
    struct devices devices;
    struct server *server;
    int status;
};

static void signalled(void *data, uint32_t events)
{
    struct daemon *daemon = data;
    (void)events;
    loop_stop(daemon->loop);
}

/* Before any thread starts, so that all of them inherit the mask. */
static bool start_loop(struct daemon *daemon, struct problem *problem)
{
    sigset_t stopping;
    sigemptyset(&stopping);
    sigaddset(&stopping, SIGINT);
    sigaddset(&stopping, SIGTERM);
    /* A blocked signal arrives even if nohup has had it ignored. */
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
        sigaddset(&stopping, SIGHUP);
    sigprocmask(SIG_BLOCK, &stopping, NULL);
    signal(SIGPIPE, SIG_IGN);
    daemon->signals = (struct watch){signalfd(-1, &stopping, SFD_CLOEXEC), signalled, daemon};
    daemon->loop = daemon->signals.fd >= 0 ? loop_create() : NULL;
    if (!daemon->loop || !loop_watch(daemon->loop, &daemon->signals, EPOLLIN))
        return problem_set(problem, "cannot start the event loop: %s", strerror(errno));
    return true;
}

/* Before the display, so that a second daemon fails without disturbing the screen. */
static bool open_socket(struct daemon *daemon, struct problem *problem)
{
    if (daemon->options.snapshot)
        return true;
    if (!service_take_socket(&daemon->socket.fd, problem))
        return false;
    /* At boot the driver may come late, and systemd soon gives up on a service that fails. */
    daemon->options.display.awaits_card = daemon->socket.fd >= 0;
    if (daemon->socket.fd >= 0)
        return true;
    const char *path = options_socket_path(&daemon->options, problem);
    return path && socket_file_open(&daemon->socket, path, daemon->options.group, problem);
}

/* Likewise. It is not opened yet, as that would wait for a FIFO's writer. */
static bool check_script(const char *path, struct problem *problem)
{
    struct stat file;
    if (!path || strcmp(path, "-") == 0)
        return true;
    bool is_readable = stat(path, &file) == 0 && access(path, R_OK) == 0;
    return (is_readable && !S_ISDIR(file.st_mode)) ||
           problem_set(problem, "cannot read the script %s: %s; check --script", path,
                       strerror(is_readable ? EISDIR : errno));
}

static void script_finished(void *data, bool all_succeeded)
{
    struct daemon *daemon = data;
    struct problem problem;
    struct display *display = daemon->devices.display;
    if (!daemon->options.snapshot) {
        /* Takes the screen over, even if the script drew nothing. */
        display_sync(display);
        return;
    }
    if (display_output_count(display) == 0)
        log_line("no monitor is connected, so there is no picture to save; use --headless WxH");
    else if (!snapshot_write(server_renderer(daemon->server), daemon->options.snapshot, &problem))
        log_line("%s", problem.message);
    else if (all_succeeded)
        daemon->status = EXIT_SUCCESS;
    loop_stop(daemon->loop);
}

static bool start_server(struct daemon *daemon, struct problem *problem)
{
    const struct options *options = &daemon->options;
    const char *script = options->script ? options->script : options->snapshot ? "/dev/null" : NULL;
    daemon->font = font_create(options->font);
    daemon->server =
        daemon->font ? server_create(daemon->loop, daemon->devices.display, daemon->font) : NULL;
    if (!daemon->server)
        return problem_out_of_memory(problem);
    if (!devices_report_to(&daemon->devices, daemon->server, problem))
        return false;
    if (script && !server_run_script(daemon->server, script, script_finished, daemon, problem))
        return false;
    if (options->snapshot)
        return true;
    if (!server_accept_on(daemon->server, daemon->socket.fd, problem))
        return false;
    log_line("listening on %s", daemon->socket.path ? daemon->socket.path : "systemd's socket");
    service_announce(&daemon->service, daemon->loop);
    return true;
}

/* The descriptor is never read, so a signal stays in it. */
static bool was_told_to_stop(const struct daemon *daemon)
{
    return poll(&(struct pollfd){.fd = daemon->signals.fd, .events = POLLIN}, 1, 0) > 0;
}

static void stop(struct daemon *daemon)
{
    if (daemon->server)
        server_destroy(daemon->server);
    if (daemon->font)
        font_destroy(daemon->font);
    devices_close(&daemon->devices);
    /* systemd and killall signal libseat's helper too, and its end may be noticed first. */
    if (daemon->devices.lost_seat && !was_told_to_stop(daemon)) {
        log_line("the seat manager has gone, and the display with it; start again");
        daemon->status = EXIT_FAILURE;
    }
    if (daemon->socket.fd >= 0 && daemon->socket.path)
        socket_file_close(&daemon->socket);
    if (daemon->loop)
        loop_destroy(daemon->loop);
    if (daemon->signals.fd >= 0)
        close(daemon->signals.fd);
}

/*
 * A stack that cannot grow, under a cap on memory, ends the process. So it is grown now, to twice
 * the depth that any command needs. Its pages stay unused.
 */
__attribute__((noinline)) static void reserve_stack(void)
{
    volatile char depth[512 * 1024];
    depth[0] = 0;
    (void)depth[0];
}

static int serve(struct daemon *daemon)
{
    struct problem problem;
    reserve_stack();
    daemon->socket.fd = -1;
    daemon->status = EXIT_FAILURE;
    if (start_loop(daemon, &problem) && open_socket(daemon, &problem) &&
        check_script(daemon->options.script, &problem) &&
        devices_open(&daemon->devices, daemon->loop, &daemon->options, &problem) &&
        start_server(daemon, &problem)) {
        daemon->status = daemon->options.snapshot ? EXIT_FAILURE : EXIT_SUCCESS;
        loop_run(daemon->loop);
    } else if (was_told_to_stop(daemon) && !daemon->options.snapshot) {
        /* The same signal may have ended libseat's helper, and so the start. */
        daemon->status = EXIT_SUCCESS;
    } else {
        log_line("%s", problem.message);
    }
    stop(daemon);
    return daemon->status;
}

int main(int argc, char **argv)
{
    struct daemon daemon = {0};
    struct problem problem;
    standard_streams_reserve();
    if (!options_parse(&daemon.options, argc, argv, &problem)) {
        log_line("%s", problem.message);
        return EXIT_USAGE;
    }
    const char *refusal = simd_follow_environment();
    if (refusal) {
        log_line("%s", refusal);
        return EXIT_USAGE;
    }
    switch (daemon.options.action) {
    case ACTION_HELP:
        options_print_help(stdout);
        return EXIT_SUCCESS;
    case ACTION_VERSION:
        puts("kmsdrawd " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    case ACTION_LIST:
        if (kms_list(stdout, daemon.options.display.card, &problem))
            return EXIT_SUCCESS;
        log_line("%s", problem.message);
        return EXIT_FAILURE;
    default:
        return serve(&daemon);
    }
}
