#include "keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "connection.h"

static volatile sig_atomic_t keeper_pid;

/* Whoever waits for the client's pipes or locks to close must not wait for the keeper's too. */
static void close_from_standard_error(void)
{
    close(STDERR_FILENO);
#ifdef SYS_close_range
    syscall(SYS_close_range, STDERR_FILENO, ~0U, 0);
#endif
}

_Noreturn static void keep(int socket, int from_client)
{
    struct connection connection = {.fd = STDOUT_FILENO, .finishing = true};
    char byte;
    dup2(from_client, STDIN_FILENO);
    dup2(socket, connection.fd);
    close_from_standard_error();
    /* Nothing is written, so this lasts as long as the client. */
    while (read(STDIN_FILENO, &byte, 1) < 0 && errno == EINTR)
        continue;
    /* A subscription would outlast the end of input. */
    connection_printf(&connection, "\nquit\n");
    while (!connection.closed) {
        connection_exchange(&connection, -1);
        buffer_truncate(&connection.incoming, 0);
    }
    _exit(EXIT_SUCCESS);
}

void keeper_stop(void)
{
    pid_t pid = keeper_pid;
    if (pid <= 0)
        return;
    kill(pid, SIGKILL);
    keeper_pid = -1;
    waitpid(pid, NULL, 0);
}

static void stop_both(int signal_number)
{
    keeper_stop();
    raise(signal_number);
}

/* A shell has its background jobs ignore SIGINT, and that stands. */
static void catch_unless_ignored(int signal_number)
{
    struct sigaction action;
    sigaction(signal_number, NULL, &action);
    if (action.sa_handler == SIG_IGN)
        return;
    action = (struct sigaction){.sa_handler = stop_both, .sa_flags = (int)SA_RESETHAND};
    sigaction(signal_number, &action, NULL);
}

void keeper_start(int socket)
{
    int ends[2];
    if (keeper_pid != 0)
        return;
    keeper_pid = -1;
    if (pipe2(ends, O_CLOEXEC) < 0)
        return;
    /* If that were ignored, a dead keeper's number could pass to another process. */
    signal(SIGCHLD, SIG_DFL);
    keeper_pid = fork();
    if (keeper_pid == 0) {
        close(ends[1]);
        keep(socket, ends[0]);
    }
    /* Out of reach of signals to the client's group, before any work is sent. */
    if (keeper_pid > 0)
        setpgid(keeper_pid, keeper_pid);
    close(ends[0]);
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
}
