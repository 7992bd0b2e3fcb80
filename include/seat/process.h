/* What /proc tells of other processes. Without root, it shows only the user's own open files. */
#pragma once

#include <stdbool.h>

struct process_name {
    char text[64]; /* such as "Xorg (process 812)" */
};

/* Finds a program that has this card open (NULL for any), other than us and seat managers. */
bool process_holding_card(const char *path, struct process_name *name);
/*
 * Whether this process or an ancestor has that console as its terminal. Ancestors count because
 * sudo gives its child a new terminal.
 */
bool process_started_from_console(int console);
