/* The lines between `image` and `end`. They are taken as they come, so a line may be any length. */
#pragma once

#include "base/reader.h"
#include "base/step.h"
#include "image/decoder.h"

/* Zeroed, it is not open. */
struct image_body {
    bool is_open;
    bool has_failed;         /* so the lines are only skipped */
    struct decoder *decoder; /* NULL then, or if only the base64 is checked */
    /* What the `image` line said. */
    uint64_t line_number;
    struct box box;
    bool may_smooth;

    uint64_t column; /* the bytes taken of the present line */
    unsigned threes; /* how many lines running have had three characters */
    bool has_long_lines, after_blank, after_padding, is_at_end;
    uint32_t bits, bit_count; /* of an unfinished group of four */
};

/*
 * Takes a short step's worth. STEP_BLOCKED needs more input. STEP_DONE means that it has closed,
 * and the caller ends it. After STEP_FAILED it skips the lines that are left.
 */
enum step image_body_read(struct image_body *body, struct reader *reader, struct problem *problem);
/* Leaves it zeroed. */
void image_body_end(struct image_body *body);
