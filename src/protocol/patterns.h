/* The test patterns' names and arguments. */
#pragma once

#include "call.h"

bool take_pattern(struct call *call, struct pattern_request *request);
/* The reply to `patterns`. */
bool list_patterns(struct call *call);
