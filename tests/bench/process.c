#include "process.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t process_start(const char *const arguments[], int error_fd)
{
    pid_t process = fork();
    require(process >= 0, "fork");
    if (process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        if (error_fd >= 0)
            dup2(error_fd, STDERR_FILENO);
        execvp(arguments[0], (char *const *)arguments);
        perror(arguments[0]);
        _exit(EXIT_FAILURE);
    }
    return process;
}

pid_t process_start_server(const char *const arguments[], char *line, size_t size)
{
    int log[2];
    require(pipe2(log, O_CLOEXEC) == 0, "make a pipe");
    pid_t process = process_start(arguments, log[1]);
    close(log[1]);
    FILE *stream = fdopen(log[0], "r");
    /* Xvfb first complains of each display that is taken. */
    do
        require(stream && fgets(line, (int)size, stream), "start a server");
    while (strncmp(line, "_XSERV", strlen("_XSERV")) == 0);
    fclose(stream);
    return process;
}

/* Leaves an ended one to be stopped, so that its id cannot pass to another program. */
bool process_is_running(pid_t process)
{
    siginfo_t ended = {0};
    return waitid(P_PID, (id_t)process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid == 0;
}

void process_stop(pid_t process, int signal_number)
{
    kill(process, signal_number);
    waitpid(process, NULL, 0);
}

static glob_t find_in_proc(pid_t process, const char *pattern)
{
    char path[64];
    glob_t found;
    snprintf(path, sizeof path, "/proc/%d/%s", process, pattern);
    require(glob(path, 0, NULL, &found) == 0, "read /proc");
    return found;
}

long process_sum(pid_t process, const char *pattern, const char *key)
{
    glob_t files = find_in_proc(process, pattern);
    long sum = 0;
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "r");
        require(file != NULL, "read /proc");
        for (char line[256]; fgets(line, sizeof line, file);)
            sum += strstr(line, key) ? strtol(strchr(line, ':') + 1, NULL, 10) : 0;
        fclose(file);
    }
    globfree(&files);
    return sum;
}

size_t process_count_descriptors(pid_t process)
{
    glob_t descriptors = find_in_proc(process, "fd/*");
    size_t count = descriptors.gl_pathc;
    globfree(&descriptors);
    return count;
}
