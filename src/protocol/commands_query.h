/* Commands about the picture and the display. */
#pragma once

#include "call.h"

extern const struct command_group query_commands;
