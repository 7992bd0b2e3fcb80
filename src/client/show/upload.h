/* The file or pipe of one `show`, on its way to the daemon as a line of base64 for each picture. */
#pragma once

#include "stream.h"

/* Zeroed, it is closed and has no lines. */
struct upload {
    bool is_open;
    const char *name;
    int fd;
    struct stream stream;
    enum stream_step step; /* the stream's latest */
    bool could_not_read;   /* which is the cause of its STREAM_FAILED */

    bool is_in_picture;
    uint64_t pictures_started;
    uint64_t first_line, last_line; /* of the connection; the sender sets the last, on closing */
    bool has_sent_failure, has_reported;
};

/* Logs why the path cannot be shown, so that the caller can stop before anything has run. */
bool upload_check_path(const char *path);

/* The path "-" is standard input. */
void upload_open(struct upload *upload, const char *path, uint64_t first_line);
void upload_close(struct upload *upload);
/* Reads once. */
void upload_read(struct upload *upload);

/*
 * Between pictures, converts what has been read. Unless that needs input or is over, a picture is
 * to be started. Even a file that the client itself refuses is sent, empty or cut short. The
 * daemon's error then comes in its place among the replies, and stops the script if `-e` asks for
 * that.
 */
enum stream_step upload_prepare(struct upload *upload);
void upload_start_picture(struct upload *upload);
/* Appends some base64, with no line end. STEP_BLOCKED needs input, and STEP_DONE ends the picture.
 */
enum step upload_encode(struct upload *upload, struct buffer *text);

/* Whether an error on this line of the connection is for upload_report(). */
bool upload_has_line(const struct upload *upload, uint64_t line);
/* Stops the upload, logs its first error only, and returns the exit status. */
int upload_report(struct upload *upload, const char *message);
