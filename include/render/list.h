/*
 * A display list: drawing commands as plain values, in order. Every drawing goes into one, whether
 * it is drawn at once or held back for a frame. Zeroed, it is empty and has no limit.
 */
#pragma once

#include "base/problem.h"
#include "image/image.h"
#include "raster/pattern.h"
#include "raster/shape.h"

enum {
    FRAME_LIMIT = 64 << 20,
    ALL_FRAMES_LIMIT = 256 << 20,
};

/* An output's picture, less its pixels. */
struct screen {
    int32_t width, height;
    enum pixel_format format;
};

static inline struct box screen_bounds(const struct screen *screen)
{
    return (struct box){0, 0, screen->width - 1, screen->height - 1};
}

/* How and where the items after it are drawn. Each item has its own colour. */
struct style {
    struct pen pen;
    size_t output;
    struct screen screen; /* as it was when the style was set */
};

enum item_kind {
    ITEM_STYLE,        /* a struct style */
    ITEM_LINES,        /* struct list_line, many times */
    ITEM_XOR_LINES,    /* likewise */
    ITEM_DASHED_LINES, /* likewise */
    ITEM_BOXES,        /* struct list_box, many times */
    ITEM_XOR_BOXES,    /* likewise */
    ITEM_POINTS,       /* likewise, each of one pixel */
    ITEM_SHAPE,        /* a struct list_shape, its curve or trail, its points, and its text */
    ITEM_PATTERN,      /* a struct list_pattern */
    ITEM_IMAGE,        /* a struct list_image */
};

/* The header of an item. Items start at multiples of 4 bytes. */
struct item {
    enum item_kind kind;
    uint32_t size; /* of what follows */
};

/* The commonest drawings take 20 bytes each. For xor, `pixel` holds the bits to flip. */
struct list_line {
    struct point from, to;
    uint32_t pixel;
};

struct list_box {
    struct box box;
    uint32_t pixel;
};

enum {
    SMALL_SIZE = sizeof(struct list_line),
    SMALL_PER_ITEM = 256,
};

struct list_shape {
    uint64_t line_number;
    struct color color;
    enum shape_kind kind;
    uint32_t point_count, text_length;
};

struct list_pattern {
    uint64_t line_number;
    struct pattern_request request;
};

struct list_image {
    uint64_t line_number;
    struct placed_image placed;
    size_t earlier; /* as last_image was */
};

struct list {
    struct list_items {
        char *memory;
        size_t end, capacity;
    } items;
    size_t *frame_bytes;  /* for a frame, what all frames hold together; otherwise NULL */
    size_t allowed;       /* how long `items` may get before the limits are checked again */
    uint32_t outputs;     /* a bit for each that is drawn on */
    uint32_t overwritten; /* a bit for each whose first drawing covers it all */
    size_t last_image;    /* where the last ITEM_IMAGE's body is, or 0 */
    size_t image_bytes;   /* of the images that it holds */

    struct style style; /* the last one, if there are any items */
    /* The kinds that take a line and a point in that style, or ITEM_SHAPE. */
    enum item_kind line_kind, point_kind;
    struct color color; /* the last one packed, and its value */
    uint32_t pixel;
    /* The last item takes more lines or boxes while `items` is shorter than `open_end`. */
    enum item_kind open_kind;
    size_t open_start, open_end;
};

static inline bool list_is_empty(const struct list *list)
{
    return list->items.end == 0;
}

/* Both leave the list empty, and with no limit. */
void list_clear(struct list *list);
void list_release(struct list *list);
/* Takes back what has been added since `before` was copied from the list. */
void list_rewind(struct list *list, const struct list *before);

/*
 * Each of these fails, adding no drawing, at a frame's limits or when memory runs out. A list must
 * start with a style.
 */
bool list_set_style(struct list *list, const struct style *style, struct problem *problem);
/* Also fails past the limit on one shape's work. A later failure is reported at `line_number`. */
bool list_add_shape(struct list *list, const struct shape *shape, struct color color,
                    uint64_t line_number, struct problem *problem);
bool list_add_pattern(struct list *list, const struct pattern_request *request,
                      uint64_t line_number, struct problem *problem);
/* Makes sure of room for so many shapes of two points, and so much text. */
bool list_reserve(struct list *list, size_t shapes, size_t text_length, struct problem *problem);
/* The list holds the image until it is cleared. */
bool list_add_image(struct list *list, const struct placed_image *placed, uint64_t line_number,
                    struct problem *problem);

/* A line or a point that the last item cannot take. */
bool list_add_ends(struct list *list, enum shape_kind kind, const struct point *points,
                   struct color color, uint64_t line_number, struct problem *problem);

/* Adds room for so many lines or boxes to the last item, which must be able to take them. */
ALWAYS_INLINE void *list_extend(struct list *list, size_t count)
{
    char *room = list->items.memory + list->items.end;
    ((struct item *)(void *)(list->items.memory + list->open_start))->size +=
        (uint32_t)(count * SMALL_SIZE);
    list->items.end += count * SMALL_SIZE;
    return room;
}

ALWAYS_INLINE bool list_can_extend(const struct list *list, enum item_kind kind, struct color color)
{
    return __builtin_expect(list->items.end < list->open_end && list->open_kind == kind &&
                                memcmp(&color, &list->color, sizeof color) == 0,
                            1);
}

/* How many more an item that can be extended has room for. That is below SMALL_PER_ITEM. */
static inline size_t list_room(const struct list *list)
{
    return (list->open_end - list->items.end + SMALL_SIZE - 1) / SMALL_SIZE;
}

/* These three extend the last item, in its last colour. */
ALWAYS_INLINE void list_extend_lines(struct list *list, const struct point *ends, size_t count)
{
    const uint32_t pixel = list->pixel;
    struct list_line *lines = list_extend(list, count);
    for (size_t i = 0; i < count; i++) {
        memcpy(&lines[i], ends + 2 * i, 2 * sizeof *ends);
        lines[i].pixel = pixel;
    }
}

ALWAYS_INLINE void list_extend_points(struct list *list, const struct point *points, size_t count)
{
    const uint32_t pixel = list->pixel;
    struct list_box *boxes = list_extend(list, count);
    for (size_t i = 0; i < count; i++) {
        int32_t x = fixed_round(points[i].x);
        int32_t y = fixed_round(points[i].y);
        boxes[i] = (struct list_box){{x, y, x, y}, pixel};
    }
}

/* Lines through one more point than `count`, less those of no length. */
void list_extend_steps(struct list *list, const struct point *points, size_t count);

/* The same as list_add_shape() with a line, a point, or a trail's next step. */
ALWAYS_INLINE bool list_add_line(struct list *list, const struct point ends[2], struct color color,
                                 uint64_t line_number, struct problem *problem)
{
    if (!list_can_extend(list, list->line_kind, color))
        return list_add_ends(list, SHAPE_POLYLINE, ends, color, line_number, problem);
    list_extend_lines(list, ends, 1);
    return true;
}

ALWAYS_INLINE bool list_add_point(struct list *list, const struct point *point, struct color color,
                                  uint64_t line_number, struct problem *problem)
{
    if (!list_can_extend(list, list->point_kind, color))
        return list_add_ends(list, SHAPE_POINT, point, color, line_number, problem);
    list_extend_points(list, point, 1);
    return true;
}

bool list_add_step(struct list *list, const struct trail *trail, struct point next,
                   struct color color, uint64_t line_number, struct problem *problem);

/* Unpacks the body of an ITEM_SHAPE. The shape points into the list. */
struct list_shape list_read_shape(const char *body, struct shape *shape);
