#include "render/list.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/large_memory.h"
#include "raster/shape.h"

enum {
    ALIGNMENT = 4,
    /* Memory is counted against the limits so much at a time. */
    ALLOWANCE = 4096,
    LONGEST_SMALL_LIST = 512 * 1024,
    /* A larger box goes as a shape, which can be drawn in steps. */
    SMALL_BOX_PIXELS = 1 << 18,
};

_Static_assert(sizeof(struct list_box) == SMALL_SIZE, "lines and boxes are added alike");

static void release_images_after(const struct list *list, size_t last_kept)
{
    struct list_image held;
    for (size_t at = list->last_image; at > last_kept; at = held.earlier) {
        memcpy(&held, list->items.memory + at, sizeof held);
        image_release(held.placed.image);
    }
}

void list_rewind(struct list *list, const struct list *before)
{
    struct list now = *list;
    release_images_after(list, before->last_image);
    *list = *before;
    list->items = now.items;
    list->allowed = now.allowed;
    list->items.end = before->items.end;
    if (!list_is_empty(list))
        ((struct item *)(void *)(list->items.memory + list->open_start))->size =
            (uint32_t)(list->items.end - list->open_start - sizeof(struct item));
}

void list_clear(struct list *list)
{
    release_images_after(list, 0);
    if (list->frame_bytes)
        *list->frame_bytes -= list->allowed;
    list->items.end = 0;
    *list = (struct list){.items = list->items};
}

void list_release(struct list *list)
{
    list_clear(list);
    if (list->items.capacity >= HUGE_PAGE)
        large_memory_free(list->items.memory, list->items.capacity);
    else
        free(list->items.memory);
    list->items = (struct list_items){0};
}

static bool grow(struct list_items *items, size_t size)
{
    bool is_large = size > LONGEST_SMALL_LIST;
    bool was_large = items->capacity >= HUGE_PAGE;
    size += size / 2;
    size = is_large ? (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE : size;
    char *memory = !is_large   ? realloc(items->memory, size)
                   : was_large ? large_memory_resize(items->memory, items->capacity, size)
                               : large_memory_resize(NULL, 0, size);
    if (!memory)
        return false;
    if (is_large && !was_large && items->memory) {
        memcpy(memory, items->memory, items->end);
        free(items->memory);
    }
    *items = (struct list_items){memory, items->end, size};
    return true;
}

static bool allow(struct list *list, size_t size, struct problem *problem)
{
    size_t length = list->items.end;
    size_t allowed = (length + size + ALLOWANCE - 1) / ALLOWANCE * ALLOWANCE;
    if (list->frame_bytes && allowed > FRAME_LIMIT)
        return problem_set(problem,
                           "the frame is at its limit of %d MiB; present it, and start another",
                           FRAME_LIMIT >> 20);
    if (list->frame_bytes && *list->frame_bytes + allowed - list->allowed > ALL_FRAMES_LIMIT)
        return problem_set(problem,
                           "unfinished frames together are at their limit of %d MiB; present some",
                           ALL_FRAMES_LIMIT >> 20);
    if (allowed > list->items.capacity && !grow(&list->items, allowed))
        return problem_out_of_memory(problem);
    if (list->frame_bytes)
        *list->frame_bytes += allowed - list->allowed;
    list->allowed = allowed;
    return true;
}

/* Returns the item's body, or NULL. */
static char *add_item(struct list *list, enum item_kind kind, size_t size, struct problem *problem)
{
    struct item item = {kind, (uint32_t)((size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT)};
    size_t start = list->items.end;
    if (start + sizeof item + item.size > list->allowed &&
        !allow(list, sizeof item + item.size, problem))
        return NULL;
    list->items.end += sizeof item + item.size;
    list->open_kind = kind;
    list->open_start = start;
    list->open_end = 0;
    list->outputs |= kind == ITEM_STYLE ? 0 : 1U << list->style.output;
    memcpy(list->items.memory + start, &item, sizeof item);
    return list->items.memory + start + sizeof item;
}

/* The pen's colour does not count, as each item has its own. */
static bool same_style(const struct style *first, const struct style *second)
{
    struct pen recolored = second->pen;
    recolored.color = first->pen.color;
    return first->output == second->output && first->screen.format == second->screen.format &&
           memcmp(&first->pen, &recolored, sizeof recolored) == 0;
}

static enum item_kind line_kind_of(const struct pen *pen)
{
    if (!pen_is_thin(pen))
        return ITEM_SHAPE;
    if (pen->blend != BLEND_XOR)
        return pen->dash.count > 0 ? ITEM_DASHED_LINES : ITEM_LINES;
    /* Dashes and the other algorithms only store. */
    return pen->dash.count == 0 && pen->algorithm == ALGORITHM_FAST ? ITEM_XOR_LINES : ITEM_SHAPE;
}

bool list_set_style(struct list *list, const struct style *style, struct problem *problem)
{
    if (list_is_empty(list) || !same_style(&list->style, style)) {
        char *body = add_item(list, ITEM_STYLE, sizeof *style, problem);
        if (!body)
            return false;
        memcpy(body, style, sizeof *style);
        list->color.alpha = 0;
    }
    const struct pen *pen = &style->pen;
    bool is_thin = pen_is_thin(pen);
    bool flips = pen->blend == BLEND_XOR;
    list->style = *style;
    list->line_kind = line_kind_of(pen);
    list->point_kind = !is_thin ? ITEM_SHAPE : flips ? ITEM_XOR_BOXES : ITEM_POINTS;
    return true;
}

__attribute__((noinline)) static char *make_small_room(struct list *list, enum item_kind kind,
                                                       struct problem *problem)
{
    size_t length = list->items.end;
    size_t full = list->open_start + (size_t)SMALL_PER_ITEM * SMALL_SIZE;
    char *room = NULL;
    if (list->open_kind != kind || length >= full) {
        room = add_item(list, kind, SMALL_SIZE, problem);
        full = length + (size_t)SMALL_PER_ITEM * SMALL_SIZE;
    } else if (allow(list, SMALL_SIZE, problem)) {
        room = list_extend(list, 1);
    }
    if (room)
        list->open_end = full < list->allowed - SMALL_SIZE ? full : list->allowed - SMALL_SIZE;
    return room;
}

/* Room for one more line or box, or NULL. */
ALWAYS_INLINE void *add_small(struct list *list, enum item_kind kind, struct problem *problem)
{
    bool is_open = list->open_kind == kind && list->items.end < list->open_end;
    return is_open ? list_extend(list, 1) : make_small_room(list, kind, problem);
}

static bool flips(const struct list *list)
{
    return list->style.pen.blend == BLEND_XOR;
}

__attribute__((noinline)) static void pack(struct list *list, struct color color)
{
    enum pixel_format format = list->style.screen.format;
    list->color = color;
    list->pixel = pixel_pack(format, color);
    if (flips(list))
        list->pixel ^= pixel_pack(format, (struct color){0});
}

/* False for a translucent colour. Otherwise list->pixel is its value. */
ALWAYS_INLINE bool takes_as_pixel(struct list *list, struct color color)
{
    if (color.alpha != CHANNEL_MAX)
        return false;
    if (memcmp(&color, &list->color, sizeof color) != 0)
        pack(list, color);
    return true;
}

ALWAYS_INLINE bool takes_lines(struct list *list, struct color color)
{
    return list->line_kind != ITEM_SHAPE && takes_as_pixel(list, color);
}

ALWAYS_INLINE bool add_line(struct list *list, struct point from, struct point to,
                            struct problem *problem)
{
    struct list_line *line = add_small(list, list->line_kind, problem);
    if (line)
        *line = (struct list_line){from, to, list->pixel};
    return line != NULL;
}

static enum item_kind box_kind(const struct list *list)
{
    return flips(list) ? ITEM_XOR_BOXES : ITEM_BOXES;
}

ALWAYS_INLINE bool add_box(struct list *list, enum item_kind kind, struct box box,
                           struct problem *problem)
{
    struct list_box *room = add_small(list, kind, problem);
    if (room)
        *room = (struct list_box){box, list->pixel};
    return room != NULL;
}

/* The four sides share no pixel. */
static bool add_outline(struct list *list, struct box box, struct problem *problem)
{
    struct box sides[] = {{box.x0, box.y0, box.x1, box.y0},
                          {box.x0, max32(box.y1, box.y0 + 1), box.x1, box.y1},
                          {box.x0, box.y0 + 1, box.x0, box.y1 - 1},
                          {max32(box.x1, box.x0 + 1), box.y0 + 1, box.x1, box.y1 - 1}};
    size_t most = ARRAY_LENGTH(sides) * (SMALL_SIZE + sizeof(struct item));
    if (list->items.end + most > list->allowed && !allow(list, most, problem))
        return false;
    for (size_t i = 0; i < ARRAY_LENGTH(sides); i++)
        add_box(list, box_kind(list), sides[i], problem);
    return true;
}

ALWAYS_INLINE struct box box_of(const struct point corners[2])
{
    return box_between(fixed_round(corners[0].x), fixed_round(corners[0].y),
                       fixed_round(corners[1].x), fixed_round(corners[1].y));
}

static bool is_small(struct box box)
{
    return ((int64_t)box.x1 - box.x0 + 1) * (box.y1 - box.y0 + 1) <= SMALL_BOX_PIXELS;
}

/* The size of the shape's curve or trail. With no default, a new kind of shape has to be listed. */
static size_t detail_size(enum shape_kind kind)
{
    switch (kind) {
    case SHAPE_TRAIL:
        return sizeof(struct trail);
    case SHAPE_ELLIPSE:
    case SHAPE_ARC:
    case SHAPE_FILL_ELLIPSE:
        return sizeof(struct curve);
    case SHAPE_CLEAR:
    case SHAPE_POINT:
    case SHAPE_POLYLINE:
    case SHAPE_POLYGON:
    case SHAPE_RECT:
    case SHAPE_FILL_RECT:
    case SHAPE_FILL_POLYGON:
    case SHAPE_FLOOD:
    case SHAPE_TEXT:
        break;
    }
    return 0;
}

static char *put(char *room, const void *bytes, size_t size)
{
    return size > 0 ? mempcpy(room, bytes, size) : room;
}

static bool check_work(const struct list *list, const struct shape *shape, struct problem *problem)
{
    /* A few points cannot reach the limit. */
    uint64_t work = shape->point_count > 4
                        ? shape_work(&list->style.pen, shape, screen_bounds(&list->style.screen))
                        : 0;
    return work <= WORK_LIMIT ||
           problem_set(problem,
                       "the stroke's segments and dashes cross about %" PRIu64
                       " million rows of pixels, past the limit of %" PRIu64
                       " million on one command's work; use fewer points, longer dashes or a "
                       "thinner pen",
                       work / 1000000, WORK_LIMIT / 1000000);
}

/* The output's bit, if the next drawing is its first in the list and is unclipped. Otherwise 0. */
static uint32_t first_on_output(const struct list *list)
{
    bool is_clipped = !box_equals(list->style.pen.clip, BOX_EVERYWHERE);
    return is_clipped ? 0 : 1U << list->style.output & ~list->outputs;
}

static bool add_whole_shape(struct list *list, const struct shape *shape, struct color color,
                            uint64_t line_number, struct problem *problem)
{
    struct list_shape head = {line_number, color, shape->kind, (uint32_t)shape->point_count,
                              (uint32_t)shape->text_length};
    size_t detail = detail_size(shape->kind);
    size_t points = shape->point_count * sizeof(struct point);
    uint32_t covered =
        shape->kind == SHAPE_CLEAR && color.alpha == CHANNEL_MAX ? first_on_output(list) : 0;
    if (!check_work(list, shape, problem))
        return false;
    char *body =
        add_item(list, ITEM_SHAPE, sizeof head + detail + points + shape->text_length, problem);
    if (!body)
        return false;
    body = put(put(body, &head, sizeof head), &shape->trail, detail);
    put(put(body, shape->points, points), shape->text, shape->text_length);
    list->overwritten |= covered;
    return true;
}

struct list_shape list_read_shape(const char *body, struct shape *shape)
{
    struct list_shape head;
    memcpy(&head, body, sizeof head);
    size_t detail = detail_size(head.kind);
    put((char *)&shape->trail, body + sizeof head, detail);
    body += sizeof head + detail;
    shape->kind = head.kind;
    shape->points = (const void *)body;
    shape->point_count = head.point_count;
    shape->text = body + head.point_count * sizeof(struct point);
    shape->text_length = head.text_length;
    return head;
}

bool list_add_shape(struct list *list, const struct shape *shape, struct color color,
                    uint64_t line_number, struct problem *problem)
{
    const struct point *points = shape->points;
    switch (shape->kind) {
    case SHAPE_FILL_RECT:
        if (is_small(box_of(points)) && takes_as_pixel(list, color))
            return add_box(list, box_kind(list), box_of(points), problem);
        break;
    case SHAPE_RECT:
        if (list->style.pen.algorithm == ALGORITHM_FAST && list->line_kind != ITEM_DASHED_LINES &&
            takes_lines(list, color))
            return add_outline(list, box_of(points), problem);
        break;
    default:
        break;
    }
    return add_whole_shape(list, shape, color, line_number, problem);
}

bool list_add_ends(struct list *list, enum shape_kind kind, const struct point *points,
                   struct color color, uint64_t line_number, struct problem *problem)
{
    struct shape shape;
    if (kind == SHAPE_POLYLINE && takes_lines(list, color))
        return add_line(list, points[0], points[1], problem);
    if (kind == SHAPE_POINT && list->point_kind != ITEM_SHAPE && takes_as_pixel(list, color))
        return add_box(list, list->point_kind, box_of((struct point[]){*points, *points}), problem);
    shape.kind = kind;
    shape.points = points;
    shape.point_count = kind == SHAPE_POINT ? 1 : 2;
    shape.text = NULL;
    shape.text_length = 0;
    return add_whole_shape(list, &shape, color, line_number, problem);
}

bool list_add_step(struct list *list, const struct trail *trail, struct point next,
                   struct color color, uint64_t line_number, struct problem *problem)
{
    if (list->line_kind != ITEM_LINES || !takes_as_pixel(list, color)) {
        struct shape shape = {SHAPE_TRAIL, &next, 1, .trail = *trail};
        return add_whole_shape(list, &shape, color, line_number, problem);
    }
    /* A step of no length is drawn only if it is the trail's first. */
    return (point_equals(trail->here, next) && trail->count > 0) ||
           add_line(list, trail->here, next, problem);
}

void list_extend_steps(struct list *list, const struct point *points, size_t count)
{
    const uint32_t pixel = list->pixel;
    struct list_line *const first = list_extend(list, 0);
    struct list_line *line = first;
    for (const struct point *end = points + count; points < end; points++) {
        if (point_equals(points[0], points[1]))
            continue;
        memcpy(line, points, 2 * sizeof *points);
        line++->pixel = pixel;
    }
    list_extend(list, (size_t)(line - first));
}

bool list_add_pattern(struct list *list, const struct pattern_request *request,
                      uint64_t line_number, struct problem *problem)
{
    struct list_pattern pattern = {line_number, *request};
    uint32_t covered = first_on_output(list);
    char *body = add_item(list, ITEM_PATTERN, sizeof pattern, problem);
    if (!body)
        return false;
    memcpy(body, &pattern, sizeof pattern);
    list->overwritten |= covered;
    return true;
}

bool list_add_image(struct list *list, const struct placed_image *placed, uint64_t line_number,
                    struct problem *problem)
{
    struct list_image item = {line_number, *placed, list->last_image};
    char *body = add_item(list, ITEM_IMAGE, sizeof item, problem);
    if (!body)
        return false;
    memcpy(body, &item, sizeof item);
    list->last_image = (size_t)(body - list->items.memory);
    /* Under `output all`, several items share one image, which counts once. */
    if (placed->image->counted_by != list)
        list->image_bytes += placed->image->size;
    image_hold(placed->image)->counted_by = list;
    return true;
}

bool list_reserve(struct list *list, size_t shapes, size_t text_length, struct problem *problem)
{
    size_t each = sizeof(struct item) + sizeof(struct list_shape) + 2 * sizeof(struct point);
    size_t size = shapes * each + text_length + ALIGNMENT;
    return list->items.end + size <= list->allowed || allow(list, size, problem);
}
