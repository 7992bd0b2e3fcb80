/* kmsdraw lab: lines drawn by hand on a magnified grid, in the pixels of a chosen algorithm. */
#pragma once

#include "../connection.h"
#include "raster/line.h"
#include "raster/pen.h"

/* Opens a second connection, to `socket_path` or the default, for events. Returns the status. */
int lab_main(struct connection *connection, const char *socket_path);

/* kmsdraw lab X0 Y0 X1 Y1 [ALGORITHM]: one line with all its steps, fitted to the screen. */
struct slide {
    struct line line;
    enum algorithm algorithm;
};

/* Returns the exit status, once the picture is on screen. */
int slide_main(struct connection *connection, struct slide slide);

/* Takes the words after `lab`, up to a NULL, and cuts them up at blanks and commas. */
bool slide_parse(struct slide *slide, char **words, struct problem *problem);
