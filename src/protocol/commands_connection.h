/* Commands about the connection itself. */
#pragma once

#include "call.h"

extern const struct command_group connection_commands;
