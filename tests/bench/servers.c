/* kmsdrawd and Xvfb, each started for the benchmark and timed through its socket. */
#include "bench.h"

#include <X11/Xlib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/socket_path.h"

/* Returns once the program has written a line to standard error, which is left in `line`. */
static pid_t start_program(char *const arguments[], char *line, size_t size)
{
    int log[2];
    require(pipe(log) == 0, "make a pipe");
    pid_t process = fork();
    require(process >= 0, "fork");
    if (process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(log[1], STDERR_FILENO);
        execvp(arguments[0], arguments);
        _exit(EXIT_FAILURE);
    }
    close(log[1]);
    FILE *stream = fdopen(log[0], "r");
    require(stream && fgets(line, (int)size, stream), "start a server");
    fclose(stream);
    return process;
}

static void stop_program(pid_t process)
{
    kill(process, SIGTERM);
    waitpid(process, NULL, 0);
}

struct daemon daemon_start(int32_t width, int32_t height)
{
    struct daemon daemon = {.folder = "/tmp/kmsdraw-bench-XXXXXX"};
    char size[32];
    char line[256];
    require(mkdtemp(daemon.folder) != NULL, "make a folder");
    snprintf(daemon.path, sizeof daemon.path, "%s/sock", daemon.folder);
    snprintf(size, sizeof size, "%dx%d", width, height);
    daemon.process =
        start_program((char *[]){"./kmsdrawd", "--headless", size, "--socket", daemon.path, NULL},
                      line, sizeof line);
    return daemon;
}

void daemon_stop(struct daemon *daemon)
{
    stop_program(daemon->process);
    rmdir(daemon->folder);
}

int daemon_connect(const struct daemon *daemon)
{
    struct sockaddr_un address;
    struct problem problem;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(socket_address(daemon->path, &address, &problem) &&
                connect(fd, (const struct sockaddr *)&address, sizeof address) == 0,
            "connect to kmsdrawd");
    return fd;
}

void daemon_ask(int connection, const char *text, size_t size)
{
    char reply[3];
    require(write(connection, text, size) == (ssize_t)size, "write to kmsdrawd");
    require(recv(connection, reply, sizeof reply, MSG_WAITALL) == sizeof reply &&
                memcmp(reply, "ok\n", sizeof reply) == 0,
            "get ok from kmsdrawd");
}

struct daemon_run {
    struct daemon daemon;
    int connection;
    char *text;
    size_t size;
};

static void *daemon_prepare(const struct workload *workload)
{
    struct daemon_run *run = allocate(sizeof *run);
    run->daemon = daemon_start(workload->width, workload->height);
    run->connection = daemon_connect(&run->daemon);
    run->text = workload_text(workload, &run->size);
    return run;
}

static void daemon_draw(void *state, const struct workload *workload)
{
    const struct daemon_run *run = state;
    (void)workload;
    daemon_ask(run->connection, run->text, run->size);
}

static void daemon_finish(void *state)
{
    struct daemon_run *run = state;
    close(run->connection);
    daemon_stop(&run->daemon);
    free(run->text);
    free(run);
}

const struct contender daemon_contender = {"kmsdrawd", daemon_prepare, daemon_draw, daemon_finish};

struct xvfb {
    pid_t process;
    Display *display;
    GC context;
    XSegment *segments;
};

static void *xvfb_prepare(const struct workload *workload)
{
    struct xvfb *xvfb = allocate(sizeof *xvfb);
    char screen[32];
    char name[256] = ":";
    snprintf(screen, sizeof screen, "%dx%dx24", workload->width, workload->height);
    /* Xvfb picks a free display and names it, so no other X server is ever touched. */
    xvfb->process = start_program((char *[]){"Xvfb", "-displayfd", "2", "-nolisten", "tcp",
                                             "-nocursor", "-screen", "0", screen, NULL},
                                  name + 1, sizeof name - 1);
    name[strcspn(name, "\n")] = '\0';
    require(name[1] >= '0' && name[1] <= '9' && (xvfb->display = XOpenDisplay(name)),
            "connect to Xvfb");
    xvfb->context = XCreateGC(xvfb->display, DefaultRootWindow(xvfb->display), GCForeground,
                              &(XGCValues){.foreground = WHITE});
    xvfb->segments = allocate(workload->count * sizeof *xvfb->segments);
    for (size_t i = 0; i < workload->count; i++) {
        struct line line = workload->lines[i].line;
        xvfb->segments[i] =
            (XSegment){(short)line.x0, (short)line.y0, (short)line.x1, (short)line.y1};
    }
    return xvfb;
}

static void xvfb_draw(void *state, const struct workload *workload)
{
    const struct xvfb *xvfb = state;
    XDrawSegments(xvfb->display, DefaultRootWindow(xvfb->display), xvfb->context, xvfb->segments,
                  (int)workload->count);
    XSync(xvfb->display, False);
}

static void xvfb_finish(void *state)
{
    struct xvfb *xvfb = state;
    XFreeGC(xvfb->display, xvfb->context);
    XCloseDisplay(xvfb->display);
    stop_program(xvfb->process);
    free(xvfb->segments);
    free(xvfb);
}

const struct contender xvfb_contender = {"Xvfb", xvfb_prepare, xvfb_draw, xvfb_finish};
