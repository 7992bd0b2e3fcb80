#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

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

void standard_streams_reserve(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        /*
         * Input is opened for writing and output for reading, so that using them fails. Early in a
         * boot there may be no /dev.
         */
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            open("/", O_RDONLY);
    }
}
