/* Why something failed, in words for the user: the cause, then the cure. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

struct problem {
    char message[512];
};

/* Returns false, so that a caller can fail in one statement. */
bool problem_set(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);
bool problem_append(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);
bool problem_out_of_memory(struct problem *problem);
