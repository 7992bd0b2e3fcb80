/* Programs that the benchmark starts. None outlives it. */
#pragma once

#include <sys/types.h>

#include "support.h"

/* A descriptor of -1 leaves standard error as it is. */
pid_t process_start(const char *const arguments[], int error_fd);
/* Returns once the program has written a line to standard error, which is left in `line`. */
pid_t process_start_server(const char *const arguments[], char *line, size_t size);
bool process_is_running(pid_t process);
void process_stop(pid_t process, int signal_number);

/* Adds up the numbers on the lines with that key, in the files under /proc/PID that match. */
long process_sum(pid_t process, const char *pattern, const char *key);
size_t process_count_descriptors(pid_t process);
