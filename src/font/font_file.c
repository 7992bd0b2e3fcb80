#include "font_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    SIZE_LIMIT = 512 << 20,
};

/* zlib passes on a file that is not compressed as it is. `room` is the first guess at the size. */
static int read_all(gzFile stream, size_t room, struct font_file *file)
{
    for (; room <= 2 * (size_t)SIZE_LIMIT && file->size <= SIZE_LIMIT; room *= 2) {
        unsigned char *bytes = realloc(file->bytes, room);
        if (!bytes)
            return ENOMEM;
        file->bytes = bytes;
        int count = gzread(stream, bytes + file->size, (unsigned)(room - file->size));
        int cause = errno;
        int error;
        gzerror(stream, &error);
        if (count < 0)
            return error == Z_ERRNO ? cause : error == Z_MEM_ERROR ? ENOMEM : FONT_DAMAGED;
        file->size += (size_t)count;
        if (file->size < room)
            return 0;
    }
    return FONT_TOO_LARGE;
}

int font_file_read(const char *path, struct font_file *file)
{
    struct stat status;
    if (stat(path, &status) < 0)
        return errno;
    /* Opening a pipe might never end. */
    if (!S_ISREG(status.st_mode))
        return FONT_NOT_REGULAR;
    if (status.st_size > SIZE_LIMIT)
        return FONT_TOO_LARGE;
    errno = ENOMEM;
    gzFile stream = gzopen(path, "rbe");
    if (!stream)
        return errno;
    int error = read_all(stream, (size_t)status.st_size + 1, file);
    gzclose(stream);
    return error;
}

bool font_error_is_passing(int error)
{
    return error == ENOMEM || error == EMFILE || error == ENFILE;
}

bool font_error_explain(int error, const char *cure, struct problem *problem)
{
    static const char *const causes[] = {
        [-FONT_NOT_REGULAR] = "it is not a regular file",
        [-FONT_TOO_LARGE] = "it is past the limit of 512 MiB",
        [-FONT_DAMAGED] = "it is not a font, or is damaged",
        [-FONT_EMPTY] = "it has neither outlines nor bitmaps",
        [-FONT_IN_COLOR] = "it has only pictures in colour",
        [-FONT_NO_FONTCONFIG] = "fontconfig cannot start",
    };
    struct problem memory;
    problem_out_of_memory(&memory);
    if (error == ENOMEM)
        return problem_append(problem, ": %s", memory.message);
    if (font_error_is_passing(error))
        return problem_append(problem, ": out of file descriptors; close some connections, or "
                                       "raise the daemon's limit on open files");
    return problem_append(problem, ": %s; %s", error < 0 ? causes[-error] : strerror(error),
                          error == FONT_NO_FONTCONFIG ? "see whether fc-list works" : cure);
}
