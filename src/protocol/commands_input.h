/* Commands about keys, the pointer and events. */
#pragma once

#include "call.h"

extern const struct command_group input_commands;
