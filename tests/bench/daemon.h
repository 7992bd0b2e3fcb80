/* A headless kmsdrawd of the benchmark's own, and ways to send it scripts. */
#pragma once

#include <stdio.h>

#include "process.h"

struct daemon {
    pid_t process;
    int32_t width, height;
    char folder[32], socket[48], pipe[48];
};

/* The option that says how much socat moves at a time. */
extern const char *daemon_socat_block;
/* Whether daemons keep a copy and a modelled card, or only one page of ordinary memory. */
extern bool daemon_has_card;

/* `option` is one more for the command line, or NULL. */
struct daemon daemon_start(const char *program, int32_t width, int32_t height, const char *option);
void daemon_stop(const struct daemon *daemon);

int daemon_connect(const struct daemon *daemon);
/* Sends text that gets one line in reply, and returns whether an `ok` came within ten seconds. */
bool daemon_try(int connection, const char *text);
/* The same, but exits if not. */
void daemon_ask(int connection, const char *text);

/* An empty file in memory, for a script. */
FILE *daemon_script_create(void);
/* Starts socat on a script. It sends once the daemon's `pipe` is opened for the replies. */
pid_t daemon_start_socat(const struct daemon *daemon, FILE *script);
/* The seconds to the reply to `sync`, which ends the script. Exits on any other reply. */
double daemon_time(const struct daemon *daemon, FILE *script);

size_t daemon_count_lit(const struct daemon *daemon);
/* A line of /proc/PID/status, such as VmHWM, less the XRGB8888 picture and its page on the card. */
double daemon_mib_beyond_pixels(const struct daemon *daemon, const char *key);
