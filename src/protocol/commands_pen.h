/* Commands that change the connection's pen. */
#pragma once

#include "call.h"

extern const struct command_group pen_commands;
