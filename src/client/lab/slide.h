/* kmsdraw lab X0 Y0 X1 Y1 [ALGORITHM]: one line with all its steps, fitted to the screen. */
#pragma once

#include "../connection.h"
#include "raster/line.h"
#include "raster/pen.h"

struct slide {
    struct line line;
    enum algorithm algorithm;
};

/* Returns the exit status, once the picture is on screen. */
int slide_main(struct connection *connection, struct slide slide);
