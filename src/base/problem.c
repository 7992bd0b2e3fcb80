#include "base/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool problem_set(struct problem *problem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_append(struct problem *problem, const char *format, ...)
{
    size_t used = strlen(problem->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message + used, sizeof problem->message - used, format, arguments);
    va_end(arguments);
    return false;
}

bool problem_out_of_memory(struct problem *problem)
{
    return problem_set(problem, "out of memory; free some, or raise the program's memory limit");
}
