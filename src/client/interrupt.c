#include "interrupt.h"

#include <signal.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static volatile sig_atomic_t work_socket = -1;
static struct sockaddr_un daemon_address;

/* `cancel` needs a new connection, as on the old one it would queue behind all the work. */
static void cancel_and_end(int signal_number)
{
    static const char command[] = "cancel own\n";
    if (work_socket >= 0) {
        close(work_socket);
        int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
        if (connect(fd, (const struct sockaddr *)&daemon_address, sizeof daemon_address) == 0)
            send(fd, command, sizeof command - 1, MSG_NOSIGNAL);
    }
    raise(signal_number);
}

/* A shell has its background jobs ignore SIGINT, and that stands. */
static void catch_unless_ignored(int signal_number)
{
    struct sigaction action;
    sigaction(signal_number, NULL, &action);
    if (action.sa_handler == SIG_IGN)
        return;
    action = (struct sigaction){.sa_handler = cancel_and_end, .sa_flags = (int)SA_RESETHAND};
    sigfillset(&action.sa_mask);
    sigaction(signal_number, &action, NULL);
}

void interrupt_cancels(const struct connection *connection)
{
    daemon_address = connection->address;
    work_socket = connection->fd;
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
}

void interrupt_forget(void)
{
    work_socket = -1;
}
