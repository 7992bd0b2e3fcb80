/*
 * Virtual consoles, for root, who has no seat manager to clean up after a crash. A guard process
 * outlives the daemon however it dies, and gives the console back its text mode and keyboard.
 */
#pragma once

#include <sys/types.h>

#include "base/problem.h"

/* Zeroed, it guards nothing. */
struct console_guard {
    pid_t pid;
    int lifeline;
};

/* The number of the console in front, or 0 if there are no consoles. */
int console_in_front(void);
/* Whether a program has asked to hear when the console in front leaves. True if that is unknown. */
bool console_in_front_is_managed(void);
/* Brings a console to the front (0 for the one that is), unless a graphical program has it. */
bool console_claim(struct console_guard *guard, int console, struct problem *problem);
/* Restores the console and the one that was in front, and waits until that is done. */
void console_release(struct console_guard *guard);
