#include "server/frame.h"

/*
 * A record is this header, the pen if it changed, and then either lines, or a drawing's value
 * followed by its points and its text. Each record starts at a multiple of ALIGNMENT.
 */
struct header {
    uint32_t size;
    uint8_t kind, output;
    bool has_pen;
    struct color color;
};

enum {
    ALIGNMENT = 4,
    VALUE_OFFSET = offsetof(struct drawing, shape),
    VALUE_SIZE = sizeof(struct drawing) - VALUE_OFFSET,
    LONGEST_PREFIX = sizeof(struct header) + sizeof(struct pen),
    /* Keeps one step of a replay short. */
    LINES_RECORD_LIMIT = 256 * sizeof(struct inked_line),
};

static bool same_but_for_color(const struct pen *a, const struct pen *b)
{
    return a->blend == b->blend && a->width == b->width && a->cap == b->cap && a->join == b->join &&
           a->dash.count == b->dash.count &&
           memcmp(a->dash.lengths, b->dash.lengths, sizeof a->dash.lengths) == 0 &&
           a->antialias == b->antialias && a->algorithm == b->algorithm &&
           a->text_size == b->text_size && a->font == b->font && box_equals(a->clip, b->clip);
}

static size_t bytes_left(const struct frame *frame, size_t all_bytes)
{
    size_t own = FRAME_LIMIT - buffer_length(&frame->records);
    return own < ALL_FRAMES_LIMIT - all_bytes ? own : ALL_FRAMES_LIMIT - all_bytes;
}

size_t frame_room_for_lines(const struct frame *frame, size_t all_bytes)
{
    size_t left = bytes_left(frame, all_bytes);
    left = left > LONGEST_PREFIX ? left - LONGEST_PREFIX : 0;
    return (left < LINES_RECORD_LIMIT ? left : LINES_RECORD_LIMIT) / sizeof(struct inked_line);
}

static char *reserve(struct frame *frame, size_t all_bytes, size_t size, struct problem *problem)
{
    if (size > bytes_left(frame, all_bytes)) {
        if (size > FRAME_LIMIT - buffer_length(&frame->records))
            problem_set(problem,
                        "the frame is at its limit of %d MiB; present it, and start another",
                        FRAME_LIMIT >> 20);
        else
            problem_set(problem,
                        "unfinished frames together are at their limit of %d MiB; present some",
                        ALL_FRAMES_LIMIT >> 20);
        return NULL;
    }
    char *room = buffer_reserve(&frame->records, size);
    if (!room)
        problem_out_of_memory(problem);
    return room;
}

static char *put(char *room, const void *bytes, size_t size)
{
    return size > 0 ? mempcpy(room, bytes, size) : room;
}

static size_t body_size(const struct drawing *drawing)
{
    if (drawing->kind == DRAWING_LINES)
        return drawing->lines.count * sizeof(struct inked_line);
    if (drawing->kind != DRAWING_SHAPE)
        return VALUE_SIZE;
    size_t padded_text = (drawing->shape.text_length + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return VALUE_SIZE + drawing->shape.point_count * sizeof(struct point) + padded_text;
}

static void put_body(char *room, const struct drawing *drawing)
{
    const struct shape *shape = &drawing->shape;
    if (drawing->kind == DRAWING_LINES) {
        put(room, drawing->lines.items, body_size(drawing));
        return;
    }
    room = put(room, (const char *)drawing + VALUE_OFFSET, VALUE_SIZE);
    if (drawing->kind == DRAWING_SHAPE)
        put(put(room, shape->points, shape->point_count * sizeof(struct point)), shape->text,
            shape->text_length);
}

/* The last record, if these lines can simply go on its end. */
static struct header *lines_to_extend(const struct frame *frame, struct header next)
{
    if (next.has_pen || next.kind != DRAWING_LINES)
        return NULL;
    struct header *last = (void *)(buffer_data(&frame->records) + frame->last_record);
    bool fits = last->size < LINES_RECORD_LIMIT;
    return last->kind == DRAWING_LINES && last->output == next.output && fits ? last : NULL;
}

static bool covers_everything(const struct drawing *drawing)
{
    bool clears = drawing->kind == DRAWING_SHAPE && drawing->shape.kind == SHAPE_CLEAR &&
                  drawing->pen.color.alpha == CHANNEL_MAX;
    return (clears || drawing->kind == DRAWING_PATTERN) &&
           box_equals(drawing->pen.clip, BOX_EVERYWHERE);
}

bool frame_add(struct frame *frame, size_t *all_bytes, size_t output, const struct drawing *drawing,
               struct problem *problem)
{
    struct header header = {.kind = (uint8_t)drawing->kind,
                            .output = (uint8_t)output,
                            .color = drawing->pen.color,
                            .has_pen =
                                !frame->outputs || !same_but_for_color(&frame->pen, &drawing->pen)};
    size_t prefix = lines_to_extend(frame, header) ? 0
                    : header.has_pen               ? LONGEST_PREFIX
                                                   : sizeof header;
    header.size = (uint32_t)(prefix + body_size(drawing));
    char *room = reserve(frame, *all_bytes, header.size, problem);
    if (!room)
        return false;

    if (prefix == 0) {
        lines_to_extend(frame, header)->size += header.size;
    } else {
        frame->last_record = buffer_length(&frame->records);
        frame->pen = drawing->pen;
        room = put(put(room, &header, sizeof header), &drawing->pen, prefix - sizeof header);
    }
    put_body(room, drawing);
    buffer_commit(&frame->records, header.size);
    *all_bytes += header.size;
    if (covers_everything(drawing))
        frame->overwritten |= 1U << output & ~frame->outputs;
    frame->outputs |= 1U << output;
    return true;
}

void frame_release(struct frame *frame, size_t *all_bytes)
{
    *all_bytes -= buffer_length(&frame->records);
    buffer_release(&frame->records);
    *frame = (struct frame){0};
}

bool frame_next(const struct frame *frame, struct frame_cursor *cursor)
{
    if (cursor->offset == buffer_length(&frame->records))
        return false;
    const char *record = buffer_data(&frame->records) + cursor->offset;
    const struct header *header = (const void *)record;
    const char *body = record + (header->has_pen ? LONGEST_PREFIX : sizeof *header);
    struct drawing *drawing = &cursor->drawing;
    cursor->offset += header->size;
    cursor->output = header->output;
    if (header->has_pen)
        memcpy(&drawing->pen, header + 1, sizeof drawing->pen);
    drawing->pen.color = header->color;
    drawing->kind = header->kind;

    if (drawing->kind == DRAWING_LINES) {
        size_t size = (size_t)(record + header->size - body);
        drawing->lines = (struct line_list){(const void *)body, size / sizeof(struct inked_line)};
        return true;
    }
    memcpy((char *)drawing + VALUE_OFFSET, body, VALUE_SIZE);
    if (drawing->kind == DRAWING_SHAPE) {
        drawing->shape.points = (const void *)(body + VALUE_SIZE);
        drawing->shape.text = body + VALUE_SIZE + drawing->shape.point_count * sizeof(struct point);
    }
    return true;
}
