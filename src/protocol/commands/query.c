/* Commands that ask about the picture and the display. */
#include "commands.h"

#include "../arguments.h"
#include "raster/line.h"

static bool handle_size(struct call *call)
{
    return buffer_printf(call->reply, "ok %d %d\n", call->screen->width, call->screen->height) ||
           problem_out_of_memory(call->problem);
}

static bool check_on_screen(struct call *call, struct box box)
{
    struct box bounds = screen_bounds(call->screen);
    bool first_is_inside = box_contains(bounds, box.x0, box.y0);
    return box_equals(box_intersect(box, bounds), box) ||
           problem_set(call->problem,
                       "pixel %d,%d is outside the picture, which runs from 0,0 to %d,%d",
                       first_is_inside ? box.x1 : box.x0, first_is_inside ? box.y1 : box.y0,
                       bounds.x1, bounds.y1);
}

static struct picture_query *ask(struct call *call, enum picture_answer answer)
{
    *call->request = (struct request){REQUEST_PICTURE, .picture = {answer, BOX_EVERYWHERE, false}};
    return &call->request->picture;
}

static bool handle_get(struct call *call)
{
    struct point point;
    if (!take_point(call, &point))
        return false;
    int32_t x = fixed_round(point.x);
    int32_t y = fixed_round(point.y);
    struct picture_query *query = ask(call, ANSWER_COLOR);
    query->box = (struct box){x, y, x, y};
    query->is_deep = take_if(call, "deep");
    return check_on_screen(call, query->box);
}

static bool handle_crc(struct call *call)
{
    struct picture_query *query = ask(call, ANSWER_CRC);
    query->is_deep = take_if(call, "deep");
    if (query->is_deep || !has_more(call))
        return true;
    if (!take_box(call, &query->box))
        return false;
    query->is_deep = take_if(call, "deep");
    return check_on_screen(call, query->box);
}

static bool handle_screenshot(struct call *call)
{
    static const char *const names[] = {"png", "ppm"};
    size_t choice = 0;
    bool is_deep = take_if(call, "deep");
    if (!is_deep && has_more(call) && !take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return problem_append(call->problem, ", and redirect the reply to a file");
    ask(call, choice == 0 ? ANSWER_PNG : ANSWER_PPM)->is_deep = is_deep || take_if(call, "deep");
    return true;
}

static bool take_ends(struct call *call, struct point *from, struct point *to)
{
    if (!take_point(call, from) || !take_point(call, to))
        return false;
    int32_t pixels = line_pixel_count(line_rounded(*from, *to));
    return pixels <= STEPS_LIMIT ||
           problem_set(call->problem,
                       "a line of %d pixels is past the limit of %d for %s; give a shorter one",
                       pixels, STEPS_LIMIT, call->command->name);
}

/* Serves both `steps` and `trace`. The variant is true for `trace`. */
static bool handle_steps(struct call *call)
{
    struct request *request = call->request;
    *request = (struct request){
        REQUEST_STEPS, .steps = {call->session->pen.algorithm, .is_trace = call->command->variant}};
    return take_ends(call, &request->steps.from, &request->steps.to);
}

/* clang-format off */
static const struct command commands[] = {
    {"size", "", "Give the picture's width and height",
        "size", ANSWERS | NEEDS_PICTURE, handle_size, 0},
    {"measure", "TEXT", "Give the width and height that text would have",
        "measure Hello, world", ANSWERS, handle_measure, 0},
    {"get", "X Y [deep]", "Give a pixel's colour; deep gives 16 bits a channel",
        "get 50% 50%", ANSWERS | NEEDS_PICTURE, handle_get, 0},
    {"crc", "[X0 Y0 X1 Y1] [deep]", "Give the CRC-32 of the picture's RGB bytes",
        "crc 0 0 9 9", ANSWERS | NEEDS_PICTURE, handle_crc, 0},
    {"screenshot", "[png|ppm] [deep]", "Send the picture as a file's bytes",
        "screenshot ppm", ANSWERS | NEEDS_PICTURE, handle_screenshot, 0},
    {"trace", "X0 Y0 X1 Y1", "List a thin line's pixels without drawing it",
        "trace 0 0 5 2", ANSWERS, handle_steps, true},
    {"steps", "X0 Y0 X1 Y1", "List a thin line's pixels with the algorithm's values",
        "steps 2 1 13 5", ANSWERS, handle_steps, false},
    {"info", "", "Describe the daemon and the pen's output",
        "info", ANSWERS, make_bare_request, REQUEST_INFO},
    {"stats", "", "Give the daemon's counters",
        "stats", ANSWERS, make_bare_request, REQUEST_STATS},
    {"outputs", "", "List the outputs",
        "outputs", ANSWERS, make_bare_request, REQUEST_OUTPUTS},
    {"patterns", "", "List the test patterns",
        "patterns", ANSWERS, list_patterns, 0},
};
/* clang-format on */

const struct command_group query_commands = {commands, ARRAY_LENGTH(commands)};
