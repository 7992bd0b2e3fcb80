/* What the lab holds, and what its user can do. */
#pragma once

#include "../remote.h"
#include "raster/line.h"
#include "raster/pen.h"

enum {
    /* One more line replaces the oldest. */
    LAB_LINE_LIMIT = 64,
};

/* An action below ACTION_ZOOM_IN chooses that algorithm. */
enum lab_action {
    ACTION_ZOOM_IN = ALGORITHM_COUNT,
    ACTION_ZOOM_OUT,
    ACTION_STEP,
    ACTION_STEP_BACK,
    ACTION_MARK,
    ACTION_CLEAR,
    ACTION_BENCH,
    ACTION_QUIT,
    ACTION_NONE,
};

/* Lines are between cells, so they keep their pixels when the zoom changes. */
struct lab {
    struct remote remote;
    enum algorithm algorithm;
    int32_t cell_size;
    bool marking; /* the cells that differ from the rule */
    struct line lines[LAB_LINE_LIMIT];
    size_t line_count;
    size_t step; /* the last line's pixel that is explained, from 1; 0 for none */
    bool dragging;
    struct line drag;
    bool showing_chart, quitting, failed;
};
