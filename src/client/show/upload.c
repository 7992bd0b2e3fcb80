#include "upload.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../invocation.h"
#include "../memory.h"
#include "base/log.h"
#include "base64.h"

enum {
    /* A multiple of 3, so that only a picture's last piece is padded. */
    PIECE_BYTES = 192 * 1024,
};

static bool is_stdin(const char *path)
{
    return strcmp(path, "-") == 0;
}

static bool cannot_read(const char *name, int error, struct problem *problem)
{
    return problem_set(problem, "cannot read %s: %s; check the path after show", name,
                       strerror(error));
}

static bool check_not_terminal(int fd, const char *name, struct problem *problem)
{
    return !isatty(fd) ||
           problem_set(problem, "%s is a terminal; pipe a picture in, or name its file", name);
}

bool upload_check_path(const char *path)
{
    struct problem problem;
    struct stat status;
    bool is_good;
    if (is_stdin(path))
        is_good = check_not_terminal(STDIN_FILENO, "stdin", &problem);
    else if (stat(path, &status) != 0 || faccessat(AT_FDCWD, path, R_OK, AT_EACCESS) != 0)
        is_good = cannot_read(path, errno, &problem);
    else
        is_good = !S_ISDIR(status.st_mode) || cannot_read(path, EISDIR, &problem);
    if (!is_good)
        log_line("%s", problem.message);
    return is_good;
}

static void fail_to_read(struct upload *upload)
{
    upload->could_not_read = true;
    upload->step = STREAM_FAILED;
}

/* Opening a FIFO must not wait for its writer, as earlier commands may still be unsent. */
void upload_open(struct upload *upload, const char *path, uint64_t first_line)
{
    struct problem *problem = &upload->stream.conversion.problem;
    *upload = (struct upload){
        .is_open = true, .name = is_stdin(path) ? "stdin" : path, .first_line = first_line};
    upload->fd =
        is_stdin(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (!(upload->fd < 0 ? cannot_read(path, errno, problem)
                         : check_not_terminal(upload->fd, path, problem)))
        fail_to_read(upload);
}

void upload_close(struct upload *upload)
{
    stream_release(&upload->stream);
    if (upload->is_open && upload->fd > STDIN_FILENO)
        close(upload->fd);
    upload->is_open = false;
}

void upload_read(struct upload *upload)
{
    struct conversion *conversion = &upload->stream.conversion;
    ssize_t count = read(upload->fd, reserve_or_exit(&conversion->input, PIECE_BYTES), PIECE_BYTES);
    if (count >= 0) {
        buffer_commit(&conversion->input, (size_t)count);
        conversion->has_ended = count == 0;
    } else if (errno != EINTR && errno != EAGAIN) {
        cannot_read(upload->name, errno, &conversion->problem);
        fail_to_read(upload);
    }
}

/* The bytes that are ready to be encoded. */
static size_t advance(struct upload *upload)
{
    if (upload->step == STREAM_NEEDS_INPUT)
        upload->step = stream_next(&upload->stream);
    bool has_stopped = upload->step == STREAM_FAILED || upload->step == STREAM_OVER;
    return has_stopped ? 0 : buffer_length(&upload->stream.conversion.output);
}

enum stream_step upload_prepare(struct upload *upload)
{
    return advance(upload) > 0 ? STREAM_PICTURE : upload->step;
}

void upload_start_picture(struct upload *upload)
{
    upload->is_in_picture = true;
    upload->pictures_started++;
}

enum step upload_encode(struct upload *upload, struct buffer *text)
{
    struct buffer *bytes = &upload->stream.conversion.output;
    size_t size = advance(upload);
    if (upload->step == STREAM_NEEDS_INPUT)
        size = size / 3 * 3;
    if (size > 0) {
        size = size < PIECE_BYTES ? size : PIECE_BYTES;
        base64_encode((const uint8_t *)buffer_data(bytes), size,
                      reserve_or_exit(text, base64_length(size)));
        buffer_commit(text, base64_length(size));
        buffer_consume(bytes, size);
        return STEP_MORE;
    }
    if (upload->step == STREAM_NEEDS_INPUT)
        return STEP_BLOCKED;
    upload->is_in_picture = false;
    upload->has_sent_failure = upload->step == STREAM_FAILED;
    upload->step = upload->step == STREAM_PICTURE ? STREAM_NEEDS_INPUT : STREAM_OVER;
    return STEP_DONE;
}

bool upload_has_line(const struct upload *upload, uint64_t line)
{
    return line >= upload->first_line && (upload->is_open || line <= upload->last_line);
}

int upload_report(struct upload *upload, const char *message)
{
    const bool is_unreadable = upload->has_sent_failure && upload->could_not_read;
    if (upload->has_reported)
        return EXIT_COMMAND_FAILED;
    upload->has_reported = true;
    upload->step = STREAM_OVER;
    if (upload->has_sent_failure)
        message = upload->stream.conversion.problem.message;
    if (is_unreadable)
        log_line("%s", message);
    else if (upload->pictures_started > 1)
        log_line("%s: picture %" PRIu64 ": %s", upload->name, upload->pictures_started, message);
    else
        log_line("%s: %s", upload->name, message);
    return is_unreadable ? EXIT_USAGE_OR_NO_DAEMON : EXIT_COMMAND_FAILED;
}
