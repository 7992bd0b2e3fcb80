/* The lines between `image` and `end`. They are taken as they come, so a line may be any length. */
#pragma once

#include "base/reader.h"
#include "base/step.h"
#include "image/decoder.h"

enum {
    LONGEST_COMMAND = 11,
};

struct code_page;

/* A line is one word, with any blanks round it and any comment after it. */
struct body_line {
    enum {
        IN_WORD,
        AFTER_WORD,
        AFTER_HASH,
        IN_COMMENT
    } part;
    uint64_t width; /* of the word so far */
    /* A short word may be `end`, so it is held back until the line ends. */
    char held[LONGEST_COMMAND];
    size_t held_length;
};

/* Zeroed, it is not open. */
struct image_body {
    bool is_open;
    bool has_failed;         /* so the lines are only skipped */
    struct decoder *decoder; /* NULL after a failure, or if only the base64 is checked */
    /* What the `image` line said. */
    uint64_t line_number;
    struct box box;
    bool may_smooth;

    struct body_line line;
    /* An encoder makes every line as wide as the first, but for a narrower last one. */
    enum {
        LINES_FULL,
        LINES_ENDED,
        LINES_RAGGED
    } wrapping;
    uint64_t first_width;
    unsigned threes; /* how many lines running have had three characters */
    bool after_padding;
    uint32_t bits, bit_count; /* of an unfinished group of four */
};

/*
 * Takes a short step's worth. STEP_BLOCKED needs more input. STEP_DONE means that the body has
 * closed, and the caller ends it. After STEP_FAILED, later calls skip the lines that are left.
 */
enum step image_body_read(struct image_body *body, struct reader *reader,
                          const struct code_page *page, struct problem *problem);
/* Leaves the body zeroed. */
void image_body_end(struct image_body *body);
