/* Commands that draw. */
#pragma once

#include "call.h"

extern const struct command_group draw_commands;
