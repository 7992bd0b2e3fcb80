#include "upload.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../invocation.h"
#include "../memory.h"
#include "base/log.h"
#include "base64.h"
#include "image/image.h"
#include "jpeg.h"

enum {
    /* A multiple of 3, so that no line but the last is padded. */
    LINE_BYTES = 48 * 1024,
    SHORTEST_LINE_BYTES = 48,
};

static const char jpeg_magic[] = {'\xff', '\xd8', '\xff'};

static bool fail_to_read(struct upload *upload)
{
    log_line("cannot read %s: %s; check the path after show", upload->name, strerror(errno));
    upload->has_ended = true;
    return false;
}

bool upload_read(struct upload *upload)
{
    ssize_t count = read(upload->fd, reserve_or_exit(&upload->bytes, LINE_BYTES), LINE_BYTES);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN || fail_to_read(upload);
    buffer_commit(&upload->bytes, (size_t)count);
    upload->has_ended = count == 0;
    return true;
}

static bool read_up_to(struct upload *upload, size_t size)
{
    while (!upload->has_ended && buffer_length(&upload->bytes) < size) {
        poll(&(struct pollfd){upload->fd, POLLIN, 0}, 1, -1);
        if (!upload_read(upload))
            return false;
    }
    return true;
}

static int convert_jpeg(struct upload *upload)
{
    struct buffer ppm = {0};
    struct problem problem;
    if (!read_up_to(upload, (size_t)IMAGE_FILE_LIMIT + 1))
        return EXIT_USAGE_OR_NO_DAEMON;
    bool is_converted =
        upload->has_ended
            ? jpeg_to_ppm(&upload->bytes, &ppm, &problem)
            : problem_set(&problem, "the file is past the limit of %d MiB; make it smaller",
                          IMAGE_FILE_LIMIT >> 20);
    buffer_release(&upload->bytes);
    upload->bytes = ppm;
    if (is_converted)
        return EXIT_SUCCESS;
    log_line("%s: %s", upload->name, problem.message);
    return EXIT_COMMAND_FAILED;
}

int upload_open(struct upload *upload, const char *path)
{
    *upload = (struct upload){.name = "stdin", .fd = STDIN_FILENO};
    if (strcmp(path, "-") != 0)
        *upload = (struct upload){.name = path, .fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY)};
    if (upload->fd >= 0 && isatty(upload->fd)) {
        log_line("%s is a terminal; pipe a picture in, or name its file", upload->name);
        return EXIT_USAGE_OR_NO_DAEMON;
    }
    if (!(upload->fd >= 0 ? read_up_to(upload, sizeof jpeg_magic) : fail_to_read(upload)))
        return EXIT_USAGE_OR_NO_DAEMON;
    bool is_jpeg = buffer_length(&upload->bytes) >= sizeof jpeg_magic &&
                   memcmp(buffer_data(&upload->bytes), jpeg_magic, sizeof jpeg_magic) == 0;
    return is_jpeg ? convert_jpeg(upload) : EXIT_SUCCESS;
}

void upload_close(struct upload *upload)
{
    buffer_release(&upload->bytes);
    if (upload->fd > STDIN_FILENO)
        close(upload->fd);
}

bool upload_encode(struct upload *upload, struct buffer *text)
{
    size_t size = buffer_length(&upload->bytes);
    /* Short lines could spell a command, so they are joined to the next, and the last is kept long.
     */
    if (size == 0 || (size < (size_t)2 * SHORTEST_LINE_BYTES && !upload->has_ended))
        return false;
    if (size > LINE_BYTES + SHORTEST_LINE_BYTES)
        size = LINE_BYTES;
    else if (!upload->has_ended)
        size = (size - SHORTEST_LINE_BYTES) / 3 * 3;
    size_t length = base64_length(size);
    char *line = reserve_or_exit(text, length + 1);
    base64_encode((const uint8_t *)buffer_data(&upload->bytes), size, line);
    line[length] = '\n';
    buffer_commit(text, length + 1);
    buffer_consume(&upload->bytes, size);
    return true;
}

void upload_abandon(struct upload *upload)
{
    buffer_release(&upload->bytes);
    upload->has_ended = true;
}
