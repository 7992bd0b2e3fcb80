/* Commands about frames and time. */
#pragma once

#include "call.h"

extern const struct command_group time_commands;
