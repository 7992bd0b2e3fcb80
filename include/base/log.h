/* One line on standard error, behind the program's name, with control characters escaped. */
#pragma once

#include "base/problem.h"

void log_line(const char *format, ...) PRINTF_LIKE(1);
