#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

bool file_write(const char *path, const struct buffer *bytes, struct problem *problem)
{
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "wbe");
    bool written =
        file && fwrite(buffer_data(bytes), 1, buffer_length(bytes), file) == buffer_length(bytes);
    if (file && (file == stdout ? fflush(file) : fclose(file)) != 0)
        written = false;
    return written ||
           problem_set(problem, "cannot write %s: %s; choose another place", path, strerror(errno));
}
