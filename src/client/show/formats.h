/* For each format: finds where a file ends in a stream, and makes it one that the daemon reads. */
#pragma once

#include "base/buffer.h"
#include "exif.h"
#include "image/file_header.h"

/* How far one file has been read. Zeroed, it stands at the start. */
struct file_state {
    size_t scanned; /* bytes at the front of the input that are known to be this file's */
    struct orientation orientation;
    bool has_orientation;

    /* JPEG */
    bool has_end_marker, has_exif, has_google_notes;
    uint32_t picture_count; /* by its MPF marker */

    /* Netpbm */
    char digit; /* of the magic, once that has been taken */
    struct netpbm_header header;
    struct netpbm_number level;
    uint64_t levels_left; /* 0 until the header has ended */
};

struct conversion {
    struct buffer input;  /* starts with what is left of the present file */
    bool has_ended;       /* no more input will come */
    struct buffer output; /* a PNG or a binary PPM, which the caller may consume as it grows */
    struct file_state file;
    size_t surplus; /* bytes that belong to the last file, and are still to be skipped */
    struct problem problem;
};

static inline const uint8_t *input_bytes(const struct conversion *conversion)
{
    return (const uint8_t *)buffer_data(&conversion->input);
}

/* What a format returns when it lacks bytes that it needs. */
static inline enum step await_input(struct conversion *conversion)
{
    if (!conversion->has_ended)
        return STEP_BLOCKED;
    problem_set(&conversion->problem, "the file is cut short or damaged; copy it again");
    return STEP_FAILED;
}

/*
 * Each of these takes what it can of the input. STEP_BLOCKED needs more, though the output may have
 * grown. After STEP_DONE, the output holds all the rest of the picture.
 */
enum step bmp_convert(struct conversion *conversion);
enum step netpbm_convert(struct conversion *conversion);
enum step png_convert(struct conversion *conversion);

enum {
    MARKER_START = 0xff,
};

static inline bool marker_is_restart(uint8_t code)
{
    return code >= 0xd0 && code <= 0xd7;
}

/* Sets file.scanned to the JPEG's size, and notes what its markers say. False if it needs more. */
bool jpeg_find_end(struct conversion *conversion);
/* Converts the JPEG that has been found, and leaves it in the input. */
bool jpeg_convert(struct conversion *conversion);
/* For jpeg_convert(). The bytes stop with an end marker. */
bool jpeg_decode(const uint8_t *bytes, size_t size, struct conversion *conversion);
