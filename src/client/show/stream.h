/* Splits the input of `show` into pictures, each as a PNG or a binary PPM. It does no I/O. */
#pragma once

#include "formats.h"

enum {
    /* No picture is shorter than this. */
    OPENING_SIZE = 8,
};

/* Zeroed, it stands at the start. The caller fills the input, and consumes the output. */
struct stream {
    struct conversion conversion;
    enum file_kind kind; /* FILE_OTHER between pictures */
    uint64_t pictures_done;
    uint8_t opening[OPENING_SIZE]; /* the first picture's first bytes */
    bool is_lost;                  /* what followed the last picture was no picture */

    /* A camera may append further JPEGs to a photograph, such as a preview or a depth map. */
    struct file_state last_jpeg;
};

enum stream_step {
    STREAM_NEEDS_INPUT, /* though the output may hold the start of a picture */
    STREAM_PICTURE,     /* the output holds all the rest of one; empty it before the next call */
    STREAM_FAILED,      /* conversion.problem says why */
    STREAM_OVER,
};

enum stream_step stream_next(struct stream *stream);
void stream_release(struct stream *stream);
