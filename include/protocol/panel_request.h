/* What a command asks of a monitor, as plain values. */
#pragma once

#include "protocol/numbers.h"

enum panel_action {
    PANEL_MODES,
    PANEL_MODE, /* mode */
};

struct panel_request {
    enum panel_action action;
    struct size_and_rate mode;
};
