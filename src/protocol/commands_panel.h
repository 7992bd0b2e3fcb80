/* Commands about a monitor and its modes. */
#pragma once

#include "call.h"

extern const struct command_group panel_commands;
