#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/utf8.h"

void log_line(const char *format, ...)
{
    char message[1024];
    char escaped[2 * sizeof message];
    int saved_errno = errno;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    utf8_escape(escaped, sizeof escaped, message, strlen(message));
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, escaped);
    errno = saved_errno;
}
