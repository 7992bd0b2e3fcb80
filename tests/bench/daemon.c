#include "daemon.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    PATIENCE_SECONDS = 10,
    /* Long enough for socat to load and connect, which is no part of drawing. */
    SOCAT_START_MICROSECONDS = 20000,
};

const char *daemon_socat_block = "-b262144";
bool daemon_has_card = true;

static void require_reply(const char *line, bool is_right)
{
    if (!is_right) {
        fprintf(stderr, "bench: kmsdrawd failed: %s\n", *line ? line : "it said nothing");
        exit(EXIT_FAILURE);
    }
}

struct daemon daemon_start(const char *program, int32_t width, int32_t height, const char *option)
{
    struct daemon daemon = {
        .width = width, .height = height, .folder = "/tmp/kmsdraw-bench-XXXXXX"};
    char size[32];
    char line[256];
    require(mkdtemp(daemon.folder) != NULL, "make a folder");
    snprintf(daemon.socket, sizeof daemon.socket, "%s/sock", daemon.folder);
    snprintf(daemon.pipe, sizeof daemon.pipe, "%s/replies", daemon.folder);
    snprintf(size, sizeof size, "%dx%d", width, height);
    require(mkfifo(daemon.pipe, 0600) == 0, "make a pipe");
    daemon.process =
        process_start_server((const char *[]){program, "--headless", size, "--socket",
                                              daemon.socket, daemon_has_card ? "--shadow" : option,
                                              daemon_has_card ? option : NULL, NULL},
                             line, sizeof line);
    require_reply(line, access(daemon.socket, F_OK) == 0);
    return daemon;
}

void daemon_stop(const struct daemon *daemon)
{
    /* It may be deep in a command that takes hours. */
    process_stop(daemon->process, SIGKILL);
    unlink(daemon->socket);
    unlink(daemon->pipe);
    rmdir(daemon->folder);
}

int daemon_connect(const struct daemon *daemon)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct timeval patience = {PATIENCE_SECONDS, 0};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    memcpy(address.sun_path, daemon->socket, sizeof daemon->socket);
    require(connect(fd, (const struct sockaddr *)&address, sizeof address) == 0 &&
                setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0,
            "connect to kmsdrawd");
    return fd;
}

bool daemon_try(int connection, const char *text)
{
    char reply[256];
    size_t length = 0;
    require(write(connection, text, strlen(text)) == (ssize_t)strlen(text), "write to kmsdrawd");
    while (length == 0 || reply[length - 1] != '\n') {
        ssize_t count = read(connection, reply + length, sizeof reply - length);
        if (count <= 0)
            return false;
        length += (size_t)count;
    }
    return length > 2 && memcmp(reply, "ok", 2) == 0;
}

void daemon_ask(int connection, const char *text)
{
    require(daemon_try(connection, text), "get ok from kmsdrawd");
}

FILE *daemon_script_create(void)
{
    FILE *script = fdopen(memfd_create("script", 0), "w");
    require(script != NULL, "make a file in memory");
    return script;
}

pid_t daemon_start_socat(const struct daemon *daemon, FILE *script)
{
    char server[64];
    char files[128];
    require(fflush(script) == 0, "write a script");
    snprintf(server, sizeof server, "UNIX-CONNECT:%s", daemon->socket);
    snprintf(files, sizeof files, "OPEN:/proc/self/fd/%d,rdonly!!OPEN:%s,wronly", fileno(script),
             daemon->pipe);
    pid_t socat = process_start(
        (const char *[]){"socat", "-t600", daemon_socat_block, server, files, NULL}, -1);
    usleep(SOCAT_START_MICROSECONDS);
    require(process_is_running(socat), "run socat");
    return socat;
}

double daemon_time(const struct daemon *daemon, FILE *script)
{
    char line[256] = "";
    pid_t socat = daemon_start_socat(daemon, script);
    double start = seconds_now();
    FILE *replies = fopen(daemon->pipe, "re");
    require_reply(line, replies && fgets(line, sizeof line, replies) && strcmp(line, "ok\n") == 0);
    double seconds = seconds_now() - start;
    process_stop(socat, SIGKILL);
    fclose(replies);
    return seconds;
}

size_t daemon_count_lit(const struct daemon *daemon)
{
    static const char query[] = "screenshot ppm\n";
    int connection = daemon_connect(daemon);
    FILE *reply = fdopen(connection, "r");
    char line[64];
    size_t lit = 0;
    require(reply && write(connection, query, strlen(query)) > 0, "write to kmsdrawd");
    for (int header = 0; header < 3; header++)
        require(fgets(line, sizeof line, reply) != NULL, "read a screenshot");
    for (int32_t i = 0; i < daemon->width * daemon->height; i++) {
        uint8_t rgb[3];
        require(fread(rgb, sizeof rgb, 1, reply) == 1, "read a screenshot");
        lit += (rgb[0] | rgb[1] | rgb[2]) != 0;
    }
    fclose(reply);
    return lit;
}

double daemon_mib_beyond_pixels(const struct daemon *daemon, const char *key)
{
    double bytes = 1024.0 * (double)process_sum(daemon->process, "status", key);
    return (bytes - (daemon_has_card ? 2 : 1) * 4.0 * daemon->width * daemon->height) / (1 << 20);
}
