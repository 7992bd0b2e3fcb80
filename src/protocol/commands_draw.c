/* Drawing commands. A shape's arguments are read as its row in the table spells them. */
#include <ctype.h>

#include "protocol/arguments.h"
#include "protocol/commands.h"

static struct shape *start_drawing(struct call *call, enum shape_kind kind)
{
    struct drawing *drawing = &call->request.drawing;
    call->request.kind = REQUEST_DRAW;
    drawing->kind = DRAWING_SHAPE;
    drawing->pen = call->session->pen;
    drawing->shape = (struct shape){.kind = kind};
    buffer_truncate(&call->scratch->points, 0);
    return &drawing->shape;
}

static bool add_point(struct call *call, struct shape *shape)
{
    struct buffer *points = &call->scratch->points;
    struct point point;
    if (!take_point(call, &point))
        return false;
    if (!buffer_append(points, &point, sizeof point))
        return problem_out_of_memory(call->problem);
    shape->points = (const void *)buffer_data(points);
    shape->point_count++;
    return true;
}

/* Of the colours, only 0xrrggbb and the misplaced rrggbb start as a number does. */
static bool coordinate_is_next(struct words *words)
{
    struct text word;
    if (!words_next(words, &word))
        return false;
    if (word.length > 1 && (word.bytes[1] | 0x20) == 'x')
        return false;
    return isdigit((unsigned char)*word.bytes) || strchr("+-.", *word.bytes);
}

static bool add_more_points(struct call *call, struct shape *shape)
{
    for (;;) {
        struct words ahead = call->words;
        bool has_x = coordinate_is_next(&ahead);
        bool has_y = coordinate_is_next(&ahead);
        /* A bad word among the coordinates is reported as a bad number, not as a bad colour. */
        if (!has_y && words_left(ahead) == 0)
            return !has_x || fail_usage(call, "the last point has an X but no Y");
        if (!add_point(call, shape))
            return false;
    }
}

static bool take_angle(struct call *call, double *degrees)
{
    return take_number(call, "an angle", -COORDINATE_LIMIT, COORDINATE_LIMIT, degrees);
}

static bool take_shape_argument(struct call *call, struct shape *shape, struct text name)
{
    struct curve *curve = &shape->curve;
    switch (*name.bytes) {
    case 'X':
        return add_point(call, shape);
    case '.':
        return add_more_points(call, shape);
    case 'R':
        if (!take_coordinate(call, AXIS_SHORTER, &curve->radius_y))
            return false;
        if (!word_is(name, "RY"))
            curve->radius_x = curve->radius_y;
        return true;
    case 'F':
        return take_angle(call, &curve->from);
    case 'T':
        return take_angle(call, &curve->to);
    case '[':
        return take_last_color(call, &call->request.drawing.pen.color);
    default: /* a Y, which came with its X */
        return true;
    }
}

static void batch_if_plain_line(struct call *call)
{
    struct drawing *drawing = &call->request.drawing;
    const struct shape *shape = &drawing->shape;
    if (!(shape->kind == SHAPE_POLYLINE && shape->point_count == 2) &&
        !(shape->kind == SHAPE_POINT && shape->point_count == 1))
        return;
    struct point from = shape->points[0];
    struct point to = shape->points[shape->point_count - 1];
    if (!pen_is_plain(&drawing->pen) || !point_is_whole(from) || !point_is_whole(to))
        return;
    call->scratch->single_line = (struct inked_line){
        {fixed_round(from.x), fixed_round(from.y), fixed_round(to.x), fixed_round(to.y)},
        pixel_pack(call->picture->format, drawing->pen.color)};
    drawing->kind = DRAWING_LINES;
    drawing->lines = (struct line_list){&call->scratch->single_line, 1};
}

bool handle_shape(struct call *call)
{
    struct shape *shape = start_drawing(call, (enum shape_kind)call->command->variant);
    struct words names = words_of(text_of(call->command->arguments));
    for (struct text name; words_next(&names, &name);) {
        if (!take_shape_argument(call, shape, name))
            return false;
    }
    batch_if_plain_line(call);
    return true;
}

bool handle_clear(struct call *call)
{
    struct color *color = &call->request.drawing.pen.color;
    start_drawing(call, SHAPE_CLEAR);
    *color = color_from_rgb(0);
    return !has_more(call) || take_any_color(call, color);
}

bool handle_move(struct call *call)
{
    struct point point;
    if (!take_point(call, &point))
        return false;
    call->session->trail = trail_start(point);
    call->session->has_trail = true;
    return true;
}

bool handle_to(struct call *call)
{
    struct session *session = call->session;
    struct color unused;
    if (!session->has_trail)
        return handle_move(call) && take_last_color(call, &unused);

    struct shape *shape = start_drawing(call, SHAPE_TRAIL);
    if (!add_point(call, shape) || !take_last_color(call, &call->request.drawing.pen.color))
        return false;
    shape->trail = session->trail;
    session->trail = trail_extended(session->trail, &call->request.drawing.pen, shape->points[0]);
    return true;
}

bool handle_text(struct call *call)
{
    struct shape *shape = start_drawing(call, SHAPE_TEXT);
    if (!add_point(call, shape))
        return false;
    struct text text = words_rest(&call->words);
    shape->text = text.bytes;
    shape->text_length = text.length;
    return true;
}
