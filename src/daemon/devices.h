/* The real machine: its seat, its display and its input devices, joined to one another. */
#pragma once

#include "input/input.h"
#include "options.h"
#include "server/server.h"

/* Zeroed, nothing is open. When headless, there is only a display. */
struct devices {
    struct loop *loop;
    struct seat *seat;
    struct display *display;
    struct input *input;
    struct server *server;
    bool locks_console;
    bool lost_seat; /* which stops the loop */
};

/* This may fork, so call it before starting any thread. */
bool devices_open(struct devices *devices, struct loop *loop, const struct options *options,
                  struct problem *problem);
/* From now on, news of the display and of input goes to the server. */
bool devices_report_to(struct devices *devices, struct server *server, struct problem *problem);
void devices_close(struct devices *devices);
