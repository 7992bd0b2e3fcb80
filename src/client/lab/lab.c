/* The lab's start, loop and end. Events have their own connection, so none hides among replies. */
#include "lab.h"

#include <signal.h>
#include <stdlib.h>

#include "../replies.h"
#include "base/log.h"
#include "state.h"

static volatile sig_atomic_t interrupted;

static void note_interruption(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* A first signal lets the lab put the cursor away. A second ends it at once. */
static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_interruption, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* Takes all that has arrived before drawing once, so that a fast pointer builds no backlog. */
static void take_events(struct lab *lab, struct connection *events)
{
    bool changed = false;
    struct reply reply;
    while (!lab->quitting && !lab->failed && reply_take(events, &reply))
        changed |= reply.kind == REPLY_EVENT && lab_handle_event(lab, reply.text);
    if (!lab->failed && !lab->quitting && ((changed && !lab->showing_chart) || events->closed))
        lab->failed = !lab_show(lab) || events->closed;
}

static bool run(struct lab *lab, struct connection *events)
{
    struct remote listener = {.connection = events};
    if (!remote_try(&listener, "subscribe key pointer display"))
        return false;
    catch_signals();
    remote_try(&lab->remote, "cursor on");
    lab->failed = !lab_show(lab);
    for (take_events(lab, events); !lab->quitting && !lab->failed && !interrupted;) {
        connection_exchange(events, -1);
        take_events(lab, events);
    }
    if (!lab->remote.connection->closed)
        remote_try(&lab->remote, "clear\ncursor off");
    return !lab->failed;
}

int lab_main(struct connection *connection, const char *socket_path)
{
    struct lab lab = {.algorithm = ALGORITHM_BRESENHAM, .cell_size = 32};
    struct connection events;
    struct problem problem;
    if (!connection_open(&events, socket_path, &problem)) {
        log_line("%s", problem.message);
        return EXIT_USAGE_OR_NO_DAEMON;
    }
    bool succeeded = remote_open(&lab.remote, connection);
    while (lab.cell_size > 4 && lab.remote.height / lab.cell_size < 12)
        lab.cell_size /= 2;
    if (succeeded && !lab.remote.has_text)
        log_line("the legend has no words; see the manual for the lab's keys, or press Q to quit");
    succeeded = succeeded && run(&lab, &events);
    connection_close(&events);
    return remote_exit_status(&lab.remote, succeeded);
}
