/* kmsdrawd: wires the modules together, runs the loop, and undoes it all in reverse. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/log.h"
#include "daemon/options.h"
#include "daemon/snapshot.h"
#include "font/freetype.h"
#include "server/server.h"
#include "server/socket_file.h"

struct daemon {
    struct options options;
    struct loop *loop;
    struct watch signals;
    struct socket_file socket;
    struct font *font;
    struct display *display;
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
    const char *path = options_socket_path(&daemon->options, problem);
    return path && socket_file_open(&daemon->socket, path, daemon->options.group, problem);
}

static bool open_display(struct daemon *daemon, struct problem *problem)
{
    if (!daemon->options.headless)
        return problem_set(problem, "this build has no KMS display; use --headless WxH");
    daemon->display = display_create_memory(daemon->loop, &daemon->options.display, problem);
    return daemon->display != NULL;
}

static void output_changed(void *data, struct output *output, enum output_event event)
{
    server_output_changed(((struct daemon *)data)->server, output, event);
}

static void display_progressed(void *data)
{
    server_display_progressed(((struct daemon *)data)->server);
}

static void script_finished(void *data, bool all_succeeded)
{
    struct daemon *daemon = data;
    struct problem problem;
    if (!daemon->options.snapshot)
        return;
    const struct surface *picture = output_picture(display_output(daemon->display, 0));
    if (!snapshot_write(picture, daemon->options.snapshot, &problem))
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
        daemon->font ? server_create(daemon->loop, daemon->display, daemon->font) : NULL;
    if (!daemon->server)
        return problem_out_of_memory(problem);
    display_listen(daemon->display,
                   (struct display_listener){output_changed, display_progressed, daemon});
    if (script && !server_run_script(daemon->server, script, script_finished, daemon, problem))
        return false;
    if (options->snapshot)
        return true;
    log_line("listening on %s", daemon->socket.path);
    return server_accept_on(daemon->server, daemon->socket.fd, problem);
}

static void stop(struct daemon *daemon)
{
    if (daemon->server)
        server_destroy(daemon->server);
    if (daemon->font)
        font_destroy(daemon->font);
    if (daemon->display)
        display_destroy(daemon->display);
    if (daemon->socket.fd >= 0)
        socket_file_close(&daemon->socket);
    if (daemon->loop)
        loop_destroy(daemon->loop);
    if (daemon->signals.fd >= 0)
        close(daemon->signals.fd);
}

static int serve(struct daemon *daemon)
{
    struct problem problem;
    daemon->socket.fd = -1;
    daemon->status = EXIT_FAILURE;
    if (start_loop(daemon, &problem) && open_socket(daemon, &problem) &&
        open_display(daemon, &problem) && start_server(daemon, &problem)) {
        daemon->status = daemon->options.snapshot ? EXIT_FAILURE : EXIT_SUCCESS;
        loop_run(daemon->loop);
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
    if (!options_parse(&daemon.options, argc, argv, &problem)) {
        log_line("%s", problem.message);
        return EXIT_USAGE;
    }
    switch (daemon.options.action) {
    case ACTION_HELP:
        options_print_help(stdout);
        return EXIT_SUCCESS;
    case ACTION_VERSION:
        puts("kmsdrawd " PACKAGE_VERSION);
        return EXIT_SUCCESS;
    default:
        return serve(&daemon);
    }
}
