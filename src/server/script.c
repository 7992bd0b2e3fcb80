/* The start-up script. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "server/client.h"

enum {
    LOGGED_ERRORS = 20,
    OPEN_FLAGS = O_RDONLY | O_CLOEXEC | O_NOCTTY,
};

/*
 * A terminal is opened anew, as the log and the shell share its flags. Other input may not open
 * again: a socket, another user's pipe under sudo, a FIFO whose writer has finished.
 */
static int open_standard_input(void)
{
    int fd = isatty(STDIN_FILENO) ? open("/dev/stdin", OPEN_FLAGS) : -1;
    return fd >= 0 ? fd : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
}

static int open_script(const char *path)
{
    struct stat file;
    int fd = strcmp(path, "-") == 0 ? open_standard_input() : open(path, OPEN_FLAGS);
    if (fd >= 0 && fstat(fd, &file) == 0 && S_ISDIR(file.st_mode)) {
        close(fd);
        errno = EISDIR;
        return -1;
    }
    return fd;
}

bool server_run_script(struct server *server, const char *path,
                       void (*finished)(void *data, bool all_succeeded), void *data,
                       struct problem *problem)
{
    int fd = open_script(path);
    if (fd < 0)
        return problem_set(problem, "cannot read the script %s: %s; check --script", path,
                           strerror(errno));
    server->script = (struct script){path, 0, fcntl(fd, F_GETFL), finished, data};
    struct client *client = client_create(server, fd, &server->script);
    if (!client) {
        close(fd);
        return problem_out_of_memory(problem);
    }
    /* Not when opening, or a FIFO whose writer is slow to start would look empty. */
    fcntl(fd, F_SETFL, O_NONBLOCK);
    client_hold(client, HOLD_MONITOR, FOREVER);
    return true;
}

static void clear_pictures(struct server *server)
{
    artist_settle(server->artist);
    for (size_t i = 0; i < display_output_count(server->display); i++) {
        struct output *output = display_output(server->display, i);
        const struct surface *picture = output_picture(output);
        surface_fill(picture, BOX_EVERYWHERE, pixel_pack(picture->format, color_from_rgb(0)));
        output_damage(output, surface_bounds(picture));
    }
}

void server_restart_script(struct server *server)
{
    struct script script = server->script;
    struct problem problem;
    struct stat file;
    if (!script.path || server->clients_have_drawn || strcmp(script.path, "-") == 0 ||
        stat(script.path, &file) != 0 || !S_ISREG(file.st_mode))
        return;
    struct client *running = server->clients;
    while (running && !running->script)
        running = running->next;
    if (running)
        client_destroy(running);
    if (server_run_script(server, script.path, script.finished, script.data, &problem))
        clear_pictures(server);
    else
        log_line("%s", problem.message);
}

void script_fail(struct script *script, uint64_t line, const struct problem *problem)
{
    if (++script->errors <= LOGGED_ERRORS)
        log_line("%s:%" PRIu64 ": %s", script->path, line, problem->message);
}

void script_print(struct outbox *outbox)
{
    struct pollfd room = {.fd = STDOUT_FILENO, .events = POLLOUT};
    do
        outbox_flush(outbox, STDOUT_FILENO);
    while (buffer_length(&outbox->bytes) > 0 && poll(&room, 1, -1) != 0);
}

void script_end(struct script *script)
{
    if (script->errors > LOGGED_ERRORS) {
        log_line("%s: %" PRIu64 " more errors; 'kmsdraw -f' lists them all", script->path,
                 script->errors - LOGGED_ERRORS);
    }
    script->finished(script->data, script->errors == 0);
}
