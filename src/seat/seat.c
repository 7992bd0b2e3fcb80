#include "seat/seat.h"

#include <errno.h>
#include <fcntl.h>
#include <libseat.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/log.h"
#include "seat/console.h"
#include "seat/process.h"

#define ENABLE_PATIENCE (2 * SECOND)
#define HELPER_PATIENCE (5 * SECOND)
#define SWITCH_PATIENCE (5 * SECOND)

struct seat {
    struct loop *loop;
    struct seat_options options;
    struct libseat *manager; /* NULL when unmanaged */
    int helper_pipe;         /* with a manager: hangs up once libseat has no helper process */
    struct watch watch;
    struct console_guard guard;
    struct hotplug *hotplug;
    struct seat_observer *observers;
    bool is_leaving;    /* we know of a switch that the manager has not announced yet */
    int next_console;   /* the switch that we must ask for, or 0 */
    struct timer leave; /* acts on those two */
    struct timer stay;  /* gives up, as some switches are ignored, or undone unannounced */
    /* libseat calls back from inside its own calls, so its word is noted and acted on later. */
    bool enabled, must_acknowledge;
    struct timer catch_up;
    bool active;
    bool covers_own_terminal;
};

static void note_enabled(struct libseat *manager, void *data)
{
    (void)manager;
    ((struct seat *)data)->enabled = true;
}

static void note_disabled(struct libseat *manager, void *data)
{
    struct seat *seat = data;
    (void)manager;
    seat->enabled = false;
    seat->must_acknowledge = true;
}

static void set_active(struct seat *seat, bool active)
{
    if (active == seat->active)
        return;
    seat->active = active;
    if (active && seat->manager)
        seat->covers_own_terminal |= process_started_from_console(console_in_front());
    for (struct seat_observer *observer = seat->observers; observer; observer = observer->next)
        observer->activity_changed(observer->data, active);
}

/* A call to libseat may have read news that the descriptor will never announce. */
static void catch_up_soon(struct seat *seat)
{
    loop_arm(seat->loop, &seat->catch_up, 0);
}

static void manager_ready(void *data, uint32_t events)
{
    struct seat *seat = data;
    if ((events & (EPOLLHUP | EPOLLERR)) || libseat_dispatch(seat->manager, 0) < 0) {
        loop_unwatch(seat->loop, &seat->watch);
        seat->options.lost(seat->options.data);
    } else if (seat->must_acknowledge) {
        seat->must_acknowledge = seat->is_leaving = false;
        loop_disarm(seat->loop, &seat->leave);
        loop_disarm(seat->loop, &seat->stay);
        set_active(seat, false);
        libseat_disable_seat(seat->manager);
        catch_up_soon(seat);
    } else {
        set_active(seat, seat->enabled && !seat->is_leaving);
    }
}

static void catch_up(void *data)
{
    manager_ready(data, 0);
}

static void stay(void *data)
{
    struct seat *seat = data;
    log_line("a switch of consoles was refused or undone; staying on this one");
    seat->is_leaving = false;
    catch_up_soon(seat);
}

/* The observers hear first, as an ordinary user cannot tidy up once the console has left. */
static void leave(void *data)
{
    struct seat *seat = data;
    set_active(seat, false);
    catch_up_soon(seat);
    if (!seat->next_console || libseat_switch_session(seat->manager, seat->next_console) == 0)
        loop_arm(seat->loop, &seat->stay, loop_now() + SWITCH_PATIENCE);
    else
        stay(seat);
}

static struct libseat *open_backend(struct seat *seat, const char *backend)
{
    static const struct libseat_seat_listener listener = {note_enabled, note_disabled};
    /* The builtin backend forks a helper, which is left as this pipe's only writer. */
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return NULL;
    /* The helper learns of our death by SIGTERM. */
    sigset_t terminate, mask;
    sigemptyset(&terminate);
    sigaddset(&terminate, SIGTERM);
    if (backend)
        setenv("LIBSEAT_BACKEND", backend, true);
    sigprocmask(SIG_UNBLOCK, &terminate, &mask);
    struct libseat *manager = libseat_open_seat(&listener, seat);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    close(ends[1]);
    if (manager)
        seat->helper_pipe = ends[0];
    else
        close(ends[0]);
    return manager;
}

/*
 * A helper that answers has finished with the console. One that was signalled with us hangs up
 * first and changes the console afterwards, which would undo the guard's work.
 */
static void close_manager(struct seat *seat)
{
    if (libseat_close_seat(seat->manager) != 0)
        poll(&(struct pollfd){.fd = seat->helper_pipe}, 1, HELPER_PATIENCE / MILLISECOND);
    close(seat->helper_pipe);
}

/*
 * Left to choose, libseat would give root's service some login session of root's, and give an
 * ordinary user a builtin seat that never becomes active.
 */
static struct libseat *open_manager(struct seat *seat)
{
    if (getenv("LIBSEAT_BACKEND"))
        return open_backend(seat, NULL);
    struct libseat *manager = geteuid() == 0 ? open_backend(seat, "builtin") : NULL;
    if (!manager)
        manager = open_backend(seat, "seatd");
    return manager ? manager : open_backend(seat, "logind");
}

static bool explain_refusal(struct problem *problem)
{
    struct process_name holder;
    if (process_holding_card(NULL, &holder)) {
        return problem_set(problem,
                           "another program holds the display: %s; stop it, or log in on a text "
                           "console (Ctrl-Alt-F3) and start there, or add --no-seat to drive "
                           "another card beside it",
                           holder.text);
    }
    /* libseat always asks logind to activate the session, and logind asks polkit. */
    if (geteuid() != 0 && getenv("XDG_VTNR")) {
        return problem_set(problem,
                           "no permission to use the display: logind refuses this console's "
                           "session; install polkitd or seatd, stop any other program that draws "
                           "on this console, or run as root");
    }
    return problem_set(problem, "no permission to use the display: neither logind nor seatd gives "
                                "this process a seat; log in on a text console and start there, "
                                "run as root, or join the video group and use --no-seat");
}

static bool take_seat(struct seat *seat, struct problem *problem)
{
    int console = seat->options.console;
    if (geteuid() != 0 && console && console != console_in_front()) {
        return problem_set(problem,
                           "no permission to switch consoles: --vt needs root; or log in "
                           "on console %d and start there",
                           console);
    }
    if (geteuid() == 0 && !console_claim(&seat->guard, console, problem))
        return false;
    seat->manager = open_manager(seat);
    if (!seat->manager)
        return explain_refusal(problem);
    for (uint64_t end = loop_now() + ENABLE_PATIENCE; !seat->enabled && loop_now() < end;) {
        if (libseat_dispatch(seat->manager, 10) < 0)
            return explain_refusal(problem);
    }
    if (!seat->enabled)
        log_line("waiting for this session's console to come to the front");
    seat->watch = (struct watch){libseat_get_fd(seat->manager), manager_ready, seat};
    catch_up_soon(seat);
    return loop_watch(seat->loop, &seat->watch, EPOLLIN) ||
           problem_set(problem, "cannot watch the seat: %s", strerror(errno));
}

static void device_changed(void *data, const struct hotplug_event *event)
{
    const struct seat *seat = data;
    for (struct seat_observer *observer = seat->observers; observer; observer = observer->next)
        observer->device_changed(observer->data, event);
}

struct seat *seat_create(struct loop *loop, const struct seat_options *options,
                         struct problem *problem)
{
    struct seat *seat = malloc(sizeof *seat);
    if (!seat) {
        problem_out_of_memory(problem);
        return NULL;
    }
    *seat = (struct seat){.loop = loop,
                          .options = *options,
                          .enabled = options->unmanaged,
                          .catch_up = {.fire = catch_up, .data = seat},
                          .leave = {.fire = leave, .data = seat},
                          .stay = {.fire = stay, .data = seat}};
    if (!options->unmanaged && !take_seat(seat, problem)) {
        seat_destroy(seat);
        return NULL;
    }
    set_active(seat, seat->enabled);
    seat->hotplug = hotplug_create(loop, device_changed, seat);
    if (!seat->hotplug)
        log_line("devices plugged in later will not be seen: %s", strerror(errno));
    return seat;
}

void seat_destroy(struct seat *seat)
{
    if (seat->hotplug)
        hotplug_destroy(seat->hotplug);
    if (seat->watch.ready)
        loop_unwatch(seat->loop, &seat->watch);
    if (seat->manager)
        close_manager(seat);
    loop_disarm(seat->loop, &seat->catch_up);
    loop_disarm(seat->loop, &seat->leave);
    loop_disarm(seat->loop, &seat->stay);
    console_release(&seat->guard);
    free(seat);
}

void seat_observe(struct seat *seat, struct seat_observer *observer)
{
    struct seat_observer **link = &seat->observers;
    while (*link)
        link = &(*link)->next;
    observer->next = NULL;
    *link = observer;
}

bool seat_is_active(const struct seat *seat)
{
    return seat->active;
}

bool seat_open_device(struct seat *seat, const char *path, struct seat_device *device)
{
    if (!seat || !seat->manager) {
        device->fd = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
        return device->fd >= 0;
    }
    catch_up_soon(seat);
    device->id = libseat_open_device(seat->manager, path, &device->fd);
    return device->id >= 0;
}

void seat_close_device(struct seat *seat, struct seat_device *device)
{
    if (seat && seat->manager) {
        catch_up_soon(seat);
        libseat_close_device(seat->manager, device->id);
    }
    close(device->fd);
    device->fd = -1;
}

bool seat_owns_keyboard(const struct seat *seat)
{
    return seat->manager != NULL;
}

bool seat_covers_own_terminal(const struct seat *seat)
{
    return seat->covers_own_terminal;
}

static void leave_soon(struct seat *seat, int console)
{
    seat->is_leaving = true;
    seat->next_console = console;
    /* Not at once, since the caller's device will be closed. */
    loop_arm(seat->loop, &seat->leave, 0);
}

void seat_switch_console(struct seat *seat, int console)
{
    if (console != console_in_front())
        leave_soon(seat, console);
}

/* An unplugged device hangs up too, but the kernel removes its node and its sysfs entry first. */
static bool is_revoked(const struct seat_device *device)
{
    struct stat node;
    char entry[64];
    if (poll(&(struct pollfd){.fd = device->fd}, 1, 0) <= 0 || fstat(device->fd, &node) != 0)
        return false;
    snprintf(entry, sizeof entry, "/sys/dev/char/%u:%u", major(node.st_rdev), minor(node.st_rdev));
    return node.st_nlink > 0 && access(entry, F_OK) == 0;
}

/* If the console leaves and returns before logind looks, revoked devices are the only sign. */
void seat_report_failure(struct seat *seat, const struct seat_device *device)
{
    if (seat->manager && !seat->is_leaving && is_revoked(device))
        leave_soon(seat, 0);
}
