/* What a command asks of the server, as plain values. */
#pragma once

#include "base/rate.h"
#include "protocol/panel_request.h"
#include "raster/algorithms.h"
#include "render/picture_query.h"
#include "render/progress.h"

enum request_kind {
    REQUEST_NONE,   /* the command is complete */
    REQUEST_HELP,   /* complete too, with a reply that is the same from any daemon */
    REQUEST_OUTPUT, /* name */
    REQUEST_FONT,   /* name */
    REQUEST_TEXT,   /* text; only with RUN_NEEDS_FONTS */
    REQUEST_FRAME,
    REQUEST_PRESENT,
    REQUEST_RATE,  /* rate */
    REQUEST_SLEEP, /* nanoseconds */
    REQUEST_SYNC,
    REQUEST_PICTURE, /* picture */
    REQUEST_STEPS,   /* steps */
    REQUEST_INFO,
    REQUEST_STATS,
    REQUEST_OUTPUTS,
    REQUEST_PANEL, /* panel */
    REQUEST_QUIT,
    REQUEST_CANCEL,
    REQUEST_CANCEL_ON_CLOSE, /* on */
    REQUEST_STOP_ON_ERROR,   /* on */
    REQUEST_WAIT_PRESS,      /* wait */
    REQUEST_WAIT_TEXT,       /* wait */
    REQUEST_SUBSCRIBE,       /* topics */
    REQUEST_UNSUBSCRIBE,
    REQUEST_CURSOR, /* on */
};

enum topic {
    TOPIC_KEY = 1 << 0,
    TOPIC_POINTER = 1 << 1,
    TOPIC_DISPLAY = 1 << 2,
    TOPIC_FRAME = 1 << 3,
    TOPIC_TOUCH = 1 << 4,
};

struct wait_request {
    bool takes_key, takes_click;
    uint64_t nanoseconds; /* or FOREVER */
};

/* Its text lasts until more is read or another line is run. */
struct request {
    enum request_kind kind;
    union {
        struct text name, text;
        struct rate rate;
        uint64_t nanoseconds;
        struct picture_query picture;
        struct steps_query steps;
        struct panel_request panel;
        struct wait_request wait;
        unsigned topics;
        bool on;
    };
};
