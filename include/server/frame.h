/* The drawings between `frame` and `present`, kept as plain values. Zeroed, it is empty. */
#pragma once

#include "protocol/request.h"

enum {
    FRAME_LIMIT = 64 << 20,
    ALL_FRAMES_LIMIT = 256 << 20,
};

struct frame {
    struct buffer records;
    uint32_t outputs;     /* a bit for each that is drawn on */
    uint32_t overwritten; /* a bit for each whose first drawing covers it all */
    struct pen pen;       /* the last one recorded */
    size_t last_record;
};

/* How many more lines fit, when all frames together hold `all_bytes`. */
size_t frame_room_for_lines(const struct frame *frame, size_t all_bytes);

/* A failure leaves the frame as it was. */
bool frame_add(struct frame *frame, size_t *all_bytes, size_t output, const struct drawing *drawing,
               struct problem *problem);
void frame_release(struct frame *frame, size_t *all_bytes);

/* A place in a frame. Zeroed, it is the start. */
struct frame_cursor {
    size_t offset;
    size_t output;
    struct drawing drawing;
};

/* Moves to the next drawing. False at the end. */
bool frame_next(const struct frame *frame, struct frame_cursor *cursor);
