#include "seat/console.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "seat/process.h"

enum {
    SWITCH_POLL_MICROSECONDS = 5000,
    SWITCH_POLLS = 1000,
};

struct saved_console {
    int number, previous;
    int keyboard_mode;
};

static int open_console(int number)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/tty%d", number);
    return open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

int console_in_front(void)
{
    char name[16] = {0};
    int fd = open("/sys/class/tty/tty0/active", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    ssize_t length = read(fd, name, sizeof name - 1);
    close(fd);
    return length > 3 ? (int)strtol(name + strlen("tty"), NULL, 10) : 0;
}

static bool is_managed(int fd)
{
    struct vt_mode mode;
    return ioctl(fd, VT_GETMODE, &mode) != 0 || mode.mode == VT_PROCESS;
}

static bool shows_graphics(int fd)
{
    int mode;
    return ioctl(fd, KDGETMODE, &mode) == 0 && mode == KD_GRAPHICS;
}

bool console_in_front_is_managed(void)
{
    int fd = open_console(0);
    if (fd < 0)
        return true;
    bool managed = is_managed(fd);
    close(fd);
    return managed;
}

/*
 * VT_WAITACTIVE would wait for ever on a program that never lets go. `managed` is -1, or the
 * console in front if it is we who must let go of it.
 */
static bool switch_to(int fd, int number, int managed)
{
    for (int polls = 0; console_in_front() != number; polls++) {
        if (polls == SWITCH_POLLS || (polls == 0 && ioctl(fd, VT_ACTIVATE, number) != 0))
            return false;
        if (managed >= 0)
            ioctl(managed, VT_RELDISP, 1);
        usleep(SWITCH_POLL_MICROSECONDS);
    }
    return true;
}

static void restore(const struct saved_console *saved)
{
    struct vt_mode automatic = {.mode = VT_AUTO};
    int fd = open_console(saved->number);
    ioctl(fd, VT_SETMODE, &automatic);
    ioctl(fd, KDSKBMODE, saved->keyboard_mode);
    ioctl(fd, KDSETMODE, KD_TEXT);
    if (console_in_front() == saved->number)
        switch_to(fd, saved->previous, -1);
}

/*
 * Switches without letting the kernel's console paint over what is on the screen. A boot splash may
 * have left its console in graphics mode with no manager, and the kernel never leaves such a one.
 * So we manage it for the switch, and then return it to text.
 */
static bool switch_unseen(int fd, int number)
{
    struct vt_mode ours = {.mode = VT_PROCESS, .relsig = SIGURG, .acqsig = SIGURG}; /* ignored */
    int front = open_console(0);
    bool is_stuck = front >= 0 && shows_graphics(front) && !is_managed(front) &&
                    ioctl(front, VT_SETMODE, &ours) == 0;
    ioctl(fd, KDSETMODE, KD_GRAPHICS);
    bool switched = switch_to(fd, number, is_stuck ? front : -1);
    if (is_stuck) {
        ioctl(front, VT_SETMODE, &(struct vt_mode){.mode = VT_AUTO});
        ioctl(front, KDSETMODE, KD_TEXT);
    }
    if (front >= 0)
        close(front);
    return switched;
}

/* libseat's own helper inherits the lifeline, so after a crash the guard has the last word. */
static _Noreturn void stand_guard(int lifeline, const struct saved_console *saved)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    /* Out of reach of `killall kmsdrawd` and of signals to the daemon's process group. */
    prctl(PR_SET_NAME, "kmsdraw-guard");
    setsid();
    char byte;
    while (read(lifeline, &byte, 1) < 0 && errno == EINTR)
        continue;
    restore(saved);
    _exit(0);
}

static bool start_guard(struct console_guard *guard, const struct saved_console *saved,
                        struct problem *problem)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return problem_set(problem, "cannot guard the console: %s", strerror(errno));
    pid_t pid = fork();
    if (pid == 0) {
        close(ends[0]);
        stand_guard(ends[1], saved);
    }
    if (pid < 0) {
        problem_set(problem, "cannot start the console's guard: %s", strerror(errno));
        close(ends[0]);
    } else {
        *guard = (struct console_guard){pid, ends[0]};
    }
    close(ends[1]);
    return pid > 0;
}

static bool claim(struct console_guard *guard, int fd, struct saved_console *saved,
                  struct problem *problem)
{
    struct process_name holder;
    /* Graphics mode with nobody in charge is what a crash or a boot splash leaves, and is ours. */
    if (shows_graphics(fd) && is_managed(fd) && process_holding_card(NULL, &holder)) {
        /* Our own card is known to be free, and --vt would take the holder off its screen. */
        return problem_set(
            problem, "another program holds the display on console %d: %s; stop it, or %s",
            saved->number, holder.text,
            saved->number == saved->previous ? "add --no-seat to drive another card beside it"
                                             : "use --vt with a free console");
    }
    if (ioctl(fd, KDGKBMODE, &saved->keyboard_mode) != 0 || saved->keyboard_mode != K_XLATE)
        saved->keyboard_mode = K_UNICODE;
    if (!start_guard(guard, saved, problem))
        return false;
    return saved->number == saved->previous || switch_unseen(fd, saved->number) ||
           problem_set(problem,
                       "cannot switch from console %d to %d; stop the program that is "
                       "on console %d",
                       saved->previous, saved->number, saved->previous);
}

bool console_claim(struct console_guard *guard, int console, struct problem *problem)
{
    int front = console_in_front();
    struct saved_console saved = {.number = console ? console : front, .previous = front};
    if (!front)
        return problem_set(problem, "this system has no virtual consoles; use --no-seat");
    int fd = open_console(saved.number);
    if (fd < 0) {
        return problem_set(problem, "cannot open /dev/tty%d: %s; in a container, use --no-seat",
                           saved.number, strerror(errno));
    }
    bool claimed = claim(guard, fd, &saved, problem);
    close(fd);
    return claimed;
}

void console_release(struct console_guard *guard)
{
    if (!guard->pid)
        return;
    shutdown(guard->lifeline, SHUT_WR);
    waitpid(guard->pid, NULL, 0);
    close(guard->lifeline);
    *guard = (struct console_guard){0};
}
