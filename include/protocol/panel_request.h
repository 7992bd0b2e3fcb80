/* What a command asks of a monitor, as plain values. */
#pragma once

#include "protocol/numbers.h"

enum panel_action {
    PANEL_MONITOR,
    PANEL_EDID,
    PANEL_MODES,
    PANEL_MODE, /* mode: its name or timings, a format or a signal */
    PANEL_TIMINGS,
    PANEL_POWER, /* on */
    PANEL_PROPERTIES,
    PANEL_PROPERTY, /* name and value */
};

struct panel_request {
    enum panel_action action;
    union {
        struct mode_request mode;
        bool on;
        struct {
            struct text name, value;
        };
    };
};
