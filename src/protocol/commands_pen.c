/* Commands that change the connection's pen. */
#include "protocol/arguments.h"
#include "protocol/commands.h"
#include "raster/algorithms.h"

bool handle_color(struct call *call)
{
    return take_any_color(call, &call->session->pen.color);
}

bool handle_blend(struct call *call)
{
    static const char *const names[] = {[BLEND_OVER] = "over", [BLEND_XOR] = "xor"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.blend = (enum blend)choice;
    return taken;
}

bool handle_cap(struct call *call)
{
    static const char *const names[] = {
        [CAP_BUTT] = "butt", [CAP_ROUND] = "round", [CAP_SQUARE] = "square"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.cap = (enum cap)choice;
    return taken;
}

bool handle_join(struct call *call)
{
    static const char *const names[] = {
        [JOIN_MITER] = "miter", [JOIN_ROUND] = "round", [JOIN_BEVEL] = "bevel"};
    size_t choice = 0;
    bool taken = take_choice(call, names, ARRAY_LENGTH(names), &choice);
    call->session->pen.join = (enum join)choice;
    return taken;
}

bool handle_algorithm(struct call *call)
{
    size_t choice = 0;
    bool taken = take_choice(call, algorithm_names, ALGORITHM_COUNT, &choice);
    call->session->pen.algorithm = (enum algorithm)choice;
    return taken;
}

bool handle_antialias(struct call *call)
{
    return take_on_off(call, &call->session->pen.antialias);
}

bool handle_width(struct call *call)
{
    return take_length(call, "a width", 0.01, WIDTH_LIMIT, &call->session->pen.width);
}

bool handle_textsize(struct call *call)
{
    fixed size = 0;
    bool taken = take_length(call, "a text size", 1, TEXT_SIZE_LIMIT, &size);
    call->session->pen.text_size = fixed_round(size);
    return taken;
}

bool handle_dash(struct call *call)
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

bool handle_clip(struct call *call)
{
    call->session->pen.clip = BOX_EVERYWHERE;
    return take_if(call, "off") || take_box(call, &call->session->pen.clip);
}

bool handle_origin(struct call *call)
{
    struct point *origin = &call->session->origin;
    return take_coordinate(call, AXIS_X, &origin->x) && take_coordinate(call, AXIS_Y, &origin->y);
}

bool handle_reset(struct call *call)
{
    *call->session = session_start(call->session->pen.font);
    return true;
}
