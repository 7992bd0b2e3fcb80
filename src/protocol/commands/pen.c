/* Commands that change the connection's pen. */
#include "commands.h"

#include "../arguments.h"
#include "raster/algorithms.h"

static bool handle_color(struct call *call)
{
    struct color color;
    if (!take_any_color(call, &color) || !take_end(call))
        return false;
    call->session->pen.color = color;
    return true;
}

static bool handle_blend(struct call *call)
{
    static const char *const names[] = {[BLEND_OVER] = "over", [BLEND_XOR] = "xor"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.blend = (enum blend)choice;
    return taken;
}

static bool handle_cap(struct call *call)
{
    static const char *const names[] = {
        [CAP_BUTT] = "butt", [CAP_ROUND] = "round", [CAP_SQUARE] = "square"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.cap = (enum cap)choice;
    return taken;
}

static bool handle_join(struct call *call)
{
    static const char *const names[] = {
        [JOIN_MITER] = "miter", [JOIN_ROUND] = "round", [JOIN_BEVEL] = "bevel"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.join = (enum join)choice;
    return taken;
}

static bool handle_algorithm(struct call *call)
{
    size_t choice = 0;
    bool taken = take_choice(call, algorithm_names, ALGORITHM_COUNT, &choice);
    call->session->pen.algorithm = (enum algorithm)choice;
    return taken;
}

static bool handle_antialias(struct call *call)
{
    static const char *const names[] = {"on", "off", "all"};
    static const enum antialias values[] = {ANTIALIAS_ON, ANTIALIAS_OFF, ANTIALIAS_ALL};
    size_t choice = 0;
    if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return false;
    call->session->pen.antialias = values[choice];
    return true;
}

static bool handle_width(struct call *call)
{
    return take_size(call, "a width", 0.01, WIDTH_LIMIT, &call->session->pen.width);
}

static bool handle_textsize(struct call *call)
{
    fixed size = 0;
    bool taken = take_size(call, "a text size", 1, TEXT_SIZE_LIMIT, &size);
    call->session->pen.text_size = fixed_round(size);
    return taken;
}

static bool handle_dash(struct call *call)
{
    struct dash *dash = &call->session->pen.dash;
    *dash = (struct dash){0};
    if (take_if(call, "off"))
        return true;
    size_t count = words_left(call->words);
    if (count == 0 || count % 2 != 0)
        return fail_usage(call, "each dash needs its gap");
    if (count > DASH_LIMIT)
        return problem_set(call->problem, "%zu lengths are past the limit of %d", count,
                           DASH_LIMIT);
    for (fixed *pair = dash->lengths; dash->count < count; pair += 2, dash->count += 2) {
        if (!take_length(call, "a dash", 0, COORDINATE_LIMIT, &pair[0]) ||
            !take_length(call, "a gap", 0, COORDINATE_LIMIT, &pair[1]))
            return false;
        if (pair[0] + pair[1] < FIXED_ONE)
            return fail_usage(call, "a dash and its gap must add up to a pixel or more");
    }
    return true;
}

static bool handle_clip(struct call *call)
{
    call->session->pen.clip = BOX_EVERYWHERE;
    return take_if(call, "off") || take_box(call, &call->session->pen.clip);
}

static bool handle_origin(struct call *call)
{
    struct point *origin = &call->session->origin;
    return take_coordinate(call, AXIS_X, &origin->x) && take_coordinate(call, AXIS_Y, &origin->y);
}

static bool handle_output(struct call *call)
{
    call->request->kind = REQUEST_OUTPUT;
    return take_word(call, &call->request->name);
}

/* Not SETS_PEN: the pen may move to another output, and the caller then has another screen. */
static bool handle_reset(struct call *call)
{
    if (!take_end(call))
        return false;
    const struct session before = *call->session;
    buffer_release(&call->session->placements);
    *call->session = session_start(call->session->starting_font);
    call->session->frame_line = before.frame_line;
    call->session->code_page = before.code_page;
    return true;
}

/* clang-format off */
static const struct command commands[] = {
    {"color", "COLOR", "Set the pen's colour; also takes rrggbb and R G B",
        "color 255 128 0", STREAMS, handle_color, 0},
    {"blend", "over|xor", "Cover what is there, or invert its bits",
        "blend xor", SETS_PEN, handle_blend, 0},
    {"width", "N", "Set the width across the line, in pixels or as N%",
        "width 2.5", SETS_PEN, handle_width, 0},
    {"cap", "butt|round|square", "Set how thick lines end",
        "cap round", SETS_PEN, handle_cap, 0},
    {"join", "miter|round|bevel", "Set how thick lines meet",
        "join bevel", SETS_PEN, handle_join, 0},
    {"dash", "ON OFF ...|off", "Set the lengths of dashes and gaps",
        "dash 8 4", SETS_PEN, handle_dash, 0},
    {"antialias", "on|off|all", "Smooth points, strokes and text; with all, fills too",
        "antialias on", SETS_PEN, handle_antialias, 0},
    {"algorithm", "NAME", "Choose how thin lines are drawn",
        "algorithm dda", SETS_PEN, handle_algorithm, 0},
    {"textsize", "N", "Set the height of text, in pixels or as N%",
        "textsize 48", SETS_PEN, handle_textsize, 0},
    {"font", "NAME", "Choose an installed font, by a name that fc-list gives",
        "font DejaVu Sans:bold", 0, handle_font, 0},
    {"align", "left|center|right [top|middle|baseline|bottom]", "Set where X Y lies on text, or text in its box",
        "align right baseline", SETS_PEN, handle_align, 0},
    {"background", "COLOR|off", "Paint the box behind text",
        "background navy", SETS_PEN, handle_background, 0},
    {"clip", "X0 Y0 X1 Y1|off", "Draw only inside a rectangle",
        "clip 0 0 50% 100%", SETS_PEN, handle_clip, 0},
    {"origin", "X Y", "Add this to later coordinates",
        "origin 50% 50%", SETS_PEN, handle_origin, 0},
    {"output", "NAME|all", "Choose the display to draw on, or every one",
        "output HDMI-A-1", NEEDS_PICTURE, handle_output, 0},
    {"reset", "", "Restore the starting pen",
        "reset", 0, handle_reset, 0},
};
/* clang-format on */

const struct command_group pen_commands = {commands, ARRAY_LENGTH(commands)};
