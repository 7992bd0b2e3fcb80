/* Commands that draw. */
#include "commands.h"

#include "../arguments.h"

__attribute__((noinline)) static bool list_the_style(struct call *call)
{
    struct style style = {call->session->pen, call->session->output, *call->screen};
    call->list_has_style = list_set_style(call->list, &style, call->problem);
    return call->list_has_style;
}

ALWAYS_INLINE bool have_style(struct call *call)
{
    return call->list_has_style || list_the_style(call);
}

/* Leaves the curve and the trail alone, as most shapes have neither and clearing them is slow. */
static void start_shape(struct shape *shape, int kind, const struct point *points, size_t count)
{
    shape->kind = (enum shape_kind)kind;
    shape->points = points;
    shape->point_count = count;
    shape->text = NULL;
    shape->text_length = 0;
}

ALWAYS_INLINE bool add_shape(struct call *call, const struct shape *shape, struct color color)
{
    return have_style(call) &&
           list_add_shape(call->list, shape, color, call->line_number, call->problem);
}

/* Takes as many repeats as the list's last item has room for, if it is of this kind. */
ALWAYS_INLINE size_t take_repeats_for(struct call *call, enum item_kind kind, uint32_t point_count,
                                      struct point *points)
{
    if (!call->is_repeated || !list_can_extend(call->list, kind, call->session->pen.color))
        return 0;
    return take_repeats(call, point_count, points, list_room(call->list));
}

static bool handle_line(struct call *call)
{
    struct point ends[2 * SMALL_PER_ITEM];
    struct color color;
    if (!take_points(call, ends, 2) || !take_last_color(call, &color) || !have_style(call) ||
        !list_add_line(call->list, ends, color, call->line_number, call->problem))
        return false;
    list_extend_lines(call->list, ends, take_repeats_for(call, call->list->line_kind, 2, ends));
    return true;
}

static bool handle_point(struct call *call)
{
    struct point points[SMALL_PER_ITEM];
    struct color color;
    if (!take_point(call, points) || !take_last_color(call, &color) || !have_style(call) ||
        !list_add_point(call->list, points, color, call->line_number, call->problem))
        return false;
    list_extend_points(call->list, points,
                       take_repeats_for(call, call->list->point_kind, 1, points));
    return true;
}

ALWAYS_INLINE bool draw_corners(struct call *call, size_t count)
{
    struct point points[3];
    struct shape shape;
    struct color color;
    if (!take_points(call, points, count == 1 ? 1 : 2) ||
        (count == 3 && !take_point(call, points + 2)))
        return false;
    start_shape(&shape, call->command->variant, points, count);
    return take_last_color(call, &color) && add_shape(call, &shape, color);
}

static bool handle_flood(struct call *call)
{
    return draw_corners(call, 1);
}

static bool handle_rect(struct call *call)
{
    return draw_corners(call, 2);
}

/* A smooth rectangle is a polygon half a pixel outside its corners, so that both are included. */
static bool handle_fill_rect(struct call *call)
{
    struct point ends[2];
    struct shape shape;
    struct color color;
    if (call->session->pen.antialias != ANTIALIAS_ALL)
        return handle_rect(call);
    if (!take_points(call, ends, 2) || !take_last_color(call, &color))
        return false;
    struct box box =
        box_grown(box_between(ends[0].x, ends[0].y, ends[1].x, ends[1].y), FIXED_ONE / 2);
    box = box_intersect(box, box_grown((struct box){0}, COORDINATE_REACH * FIXED_ONE));
    struct point corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    if (point_is_whole(ends[0]) && point_is_whole(ends[1]))
        start_shape(&shape, SHAPE_FILL_RECT, ends, 2);
    else
        start_shape(&shape, SHAPE_FILL_POLYGON, corners, 4);
    return add_shape(call, &shape, color);
}

static bool handle_triangle(struct call *call)
{
    return draw_corners(call, 3);
}

/* Of the colours, only 0xrrggbb and the misplaced rrggbb start as a number does. */
ALWAYS_INLINE bool looks_like_coordinate(struct text word)
{
    char first = *word.bytes;
    return word.length > 0 && (word.length == 1 || (word.bytes[1] | 0x20) != 'x') &&
           ((first >= '0' && first <= '9') || first == '-' || first == '+' || first == '.');
}

/* Whether the line ends with `word`, or has already ended. `words` are those after it. */
static bool ends_the_points(struct words words, struct text word)
{
    return !words_go_on(&words, word) || words_left(words) == 0;
}

/* Takes the remaining points and the optional colour. `points` has room for the whole line. */
static bool take_more_points(struct call *call, struct point *points, size_t *count,
                             struct color *color)
{
    for (*color = call->session->pen.color;; ++*count) {
        while (take_scanned_points(call, points + *count, 2))
            *count += 2;
        struct text x = words_take(&call->words);
        if (!words_go_on(&call->words, x))
            return true;
        struct text y = words_take(&call->words);
        /* A bad word among the coordinates is reported as a bad number, not as a bad colour. */
        if (!looks_like_coordinate(y) && ends_the_points(call->words, y)) {
            if (looks_like_coordinate(x))
                return fail_usage(call, "the last point has an X but no Y");
            bool has_extra = words_go_on(&call->words, y);
            return read_last_color(call, x, color) &&
                   (!has_extra || fail_usage(call, "too many values"));
        }
        if (!read_point(call, x, y, &points[*count]))
            return false;
    }
}

static bool handle_path(struct call *call)
{
    size_t most = (call->words.last - call->words.next) / 2 + 3;
    struct point *points = (void *)buffer_reserve(&call->scratch->points, most * sizeof *points);
    size_t count = 0;
    struct shape shape;
    struct color color;
    if (!points)
        return problem_out_of_memory(call->problem);
    for (; count < (call->command->variant == SHAPE_POLYLINE ? 2 : 3); count++) {
        if (!take_point(call, &points[count]))
            return false;
    }
    if (!take_more_points(call, points, &count, &color))
        return false;
    start_shape(&shape, call->command->variant, points, count);
    return add_shape(call, &shape, color);
}

static bool take_angle(struct call *call, double *degrees)
{
    return take_number(call, "an angle", -COORDINATE_LIMIT, COORDINATE_LIMIT, degrees);
}

ALWAYS_INLINE bool draw_curve(struct call *call, bool has_two_radii, bool has_angles)
{
    struct point centre;
    struct shape shape;
    struct curve *curve = &shape.curve;
    struct color color;
    *curve = (struct curve){0};
    if (!take_point(call, &centre) || !take_coordinate(call, AXIS_SHORTER, &curve->radius_x))
        return false;
    curve->radius_y = curve->radius_x;
    if ((has_two_radii && !take_coordinate(call, AXIS_SHORTER, &curve->radius_y)) ||
        (has_angles && !(take_angle(call, &curve->from) && take_angle(call, &curve->to))))
        return false;
    start_shape(&shape, call->command->variant, &centre, 1);
    return take_last_color(call, &color) && add_shape(call, &shape, color);
}

static bool handle_circle(struct call *call)
{
    return draw_curve(call, false, false);
}

static bool handle_ellipse(struct call *call)
{
    return draw_curve(call, true, false);
}

static bool handle_arc(struct call *call)
{
    return draw_curve(call, false, true);
}

static bool handle_clear(struct call *call)
{
    struct color color = {.alpha = CHANNEL_MAX};
    return (!has_more(call) || take_any_color(call, &color)) && take_end(call) &&
           add_shape(call, &(struct shape){.kind = SHAPE_CLEAR}, color);
}

static bool start_trail(struct session *session, struct point point)
{
    session->trail = trail_start(point);
    session->has_trail = true;
    return true;
}

static bool handle_move(struct call *call)
{
    struct point point;
    return take_point(call, &point) && take_end(call) && start_trail(call->session, point);
}

static bool handle_to(struct call *call)
{
    struct session *session = call->session;
    struct point points[SMALL_PER_ITEM];
    struct color color;
    if (!take_point(call, points) || !take_last_color(call, &color))
        return false;
    if (!session->has_trail)
        return start_trail(session, *points);
    if (!have_style(call) || !list_add_step(call->list, &session->trail, *points, color,
                                            call->line_number, call->problem))
        return false;
    trail_extend(&session->trail, &session->pen, color, points, 1);
    size_t count =
        call->list->line_kind == ITEM_LINES ? take_repeats_for(call, ITEM_LINES, 1, points + 1) : 0;
    if (count > 0) {
        list_extend_steps(call->list, points, count);
        trail_extend(&session->trail, &session->pen, session->pen.color, points + 1, count);
    }
    return true;
}

/* Also reserves room for the text, so that a failure never leaves the background without it. */
static bool add_background(struct call *call, struct box box, struct text text)
{
    struct point corners[] = {{box.x0 * FIXED_ONE, box.y0 * FIXED_ONE},
                              {box.x1 * FIXED_ONE, box.y1 * FIXED_ONE}};
    struct shape shape;
    start_shape(&shape, SHAPE_FILL_RECT, corners, 2);
    return have_style(call) && list_reserve(call->list, 2, text.length, call->problem) &&
           add_shape(call, &shape, call->session->background);
}

static bool handle_text(struct call *call)
{
    struct point corner;
    struct shape shape;
    struct box background;
    if (!take_point(call, &corner))
        return false;
    struct text text = words_rest(&call->words);
    start_shape(&shape, SHAPE_TEXT, &corner, 1);
    shape.text = text.bytes;
    shape.text_length = text.length;
    return place_text(call, text, &corner, &background) &&
           (box_is_empty(background) || add_background(call, background, text)) &&
           add_shape(call, &shape, call->session->pen.color);
}

static bool handle_pattern(struct call *call)
{
    struct pattern_request request;
    return take_pattern(call, &request) && have_style(call) &&
           list_add_pattern(call->list, &request, call->line_number, call->problem);
}

/* clang-format off */
static const struct command commands[] = {
    {"line", "X0 Y0 X1 Y1 [COLOR]", "Draw a line, both ends included",
        "line 0 0 100% 100% red", STREAMS | NEEDS_PICTURE, handle_line, 0},
    {"point", "X Y [COLOR]", "Draw a point",
        "point 50% 50% lime", STREAMS | NEEDS_PICTURE, handle_point, 0},
    {"polyline", "X Y X Y ... [COLOR]", "Draw connected lines",
        "polyline 0 99 50 20 99 70", STREAMS | NEEDS_PICTURE, handle_path, SHAPE_POLYLINE},
    {"polygon", "X Y X Y X Y ... [COLOR]", "Draw connected lines, and close them",
        "polygon 9 9 99 20 70 80 20 60", STREAMS | NEEDS_PICTURE, handle_path, SHAPE_POLYGON},
    {"move", "X Y", "Start a polyline",
        "move 0 50%", STREAMS, handle_move, 0},
    {"to", "X Y [COLOR]", "Continue the polyline; a first one only moves",
        "to 10% 40%", STREAMS | NEEDS_PICTURE, handle_to, 0},
    {"rect", "X0 Y0 X1 Y1 [COLOR]", "Outline a rectangle, corners included",
        "rect 10 10 99 59 yellow", STREAMS | NEEDS_PICTURE, handle_rect, SHAPE_RECT},
    {"triangle", "X Y X Y X Y [COLOR]", "Outline a triangle",
        "triangle 50 0 99 80 0 80", STREAMS | NEEDS_PICTURE, handle_triangle, SHAPE_POLYGON},
    {"circle", "X Y R [COLOR]", "Outline a circle",
        "circle 50% 50% 40%", STREAMS | NEEDS_PICTURE, handle_circle, SHAPE_ELLIPSE},
    {"ellipse", "X Y RX RY [COLOR]", "Outline an ellipse",
        "ellipse 50% 50% 80 30", STREAMS | NEEDS_PICTURE, handle_ellipse, SHAPE_ELLIPSE},
    {"arc", "X Y R FROM TO [COLOR]", "Draw an arc; degrees run clockwise from three o'clock",
        "arc 50% 50% 40 135 45", STREAMS | NEEDS_PICTURE, handle_arc, SHAPE_ARC},
    {"fill rect", "X0 Y0 X1 Y1 [COLOR]", "Fill a rectangle and its outline",
        "fill rect 0 0 50% 100% navy", STREAMS | NEEDS_PICTURE, handle_fill_rect, SHAPE_FILL_RECT},
    {"fill circle", "X Y R [COLOR]", "Fill a circle and its outline",
        "fill circle 50% 50% 20 red", STREAMS | NEEDS_PICTURE, handle_circle, SHAPE_FILL_ELLIPSE},
    {"fill ellipse", "X Y RX RY [COLOR]", "Fill an ellipse and its outline",
        "fill ellipse 50% 50% 80 30 #ffffff80", STREAMS | NEEDS_PICTURE, handle_ellipse, SHAPE_FILL_ELLIPSE},
    {"fill triangle", "X Y X Y X Y [COLOR]", "Fill a triangle; neighbours share no pixel",
        "fill triangle 50 0 99 80 0 80", STREAMS | NEEDS_PICTURE, handle_triangle, SHAPE_FILL_POLYGON},
    {"fill polygon", "X Y X Y X Y ... [COLOR]", "Fill a polygon by the even-odd rule",
        "fill polygon 9 9 99 20 70 80 20 60", STREAMS | NEEDS_PICTURE, handle_path, SHAPE_FILL_POLYGON},
    {"flood", "X Y [COLOR]", "Fill the 4-connected area of that pixel's colour",
        "flood 50% 50% orange", STREAMS | NEEDS_PICTURE, handle_flood, SHAPE_FLOOD},
    {"clear", "[COLOR]", "Fill the clip; black by default",
        "clear navy", STREAMS | NEEDS_PICTURE, handle_clear, SHAPE_CLEAR},
    {"text", "X Y TEXT", "Draw the rest of the line, with its top left at X Y unless aligned",
        "text 10 10 Hello, world", STREAMS | NEEDS_PICTURE, handle_text, SHAPE_TEXT},
    {"textbox", "X0 Y0 X1 Y1 TEXT", "Fill the box with the background, and wrap the rest of the line in it",
        "textbox 0 0 50% 100% Hello, world", NEEDS_PICTURE, handle_textbox, 0},
    {"image", "X0 Y0 X1 Y1 [nearest]", "Fit a PNG or PPM into the box; its base64 follows, up to a line 'end'",
        "image 0 0 100% 100%", 0, handle_image, 0},
    {"pattern", "NAME [ARG...] [limited]", "Fill the clip with a test pattern",
        "pattern smpte", STREAMS | NEEDS_PICTURE, handle_pattern, 0},
};
/* clang-format on */

const struct command_group draw_commands = {commands, ARRAY_LENGTH(commands)};
