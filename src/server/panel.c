#include "panel.h"

#include "render/mode_name.h"

static bool same_timing(const struct mode *a, const struct mode *b)
{
    return a->width == b->width && a->height == b->height &&
           a->refresh_numerator == b->refresh_numerator &&
           a->refresh_denominator == b->refresh_denominator;
}

static bool list_modes(const struct client *client, struct buffer *reply)
{
    const struct output_state *state =
        output_state(display_output(client->shared->display, client->session.output));
    for (const struct mode *mode = state->modes; mode < state->modes + state->mode_count; mode++) {
        if (!buffer_printf(reply, "%s%s%s\n", mode_name(mode).string,
                           mode->preferred ? " preferred" : "",
                           same_timing(mode, &state->mode) ? " current" : ""))
            return false;
    }
    return buffer_printf(reply, "ok\n");
}

static bool set_mode(struct client *client, struct size_and_rate mode, struct problem *problem)
{
    if (context_is_in_frame(client->context))
        return problem_set(problem, "the mode cannot change inside a frame; present it first");
    bool is_set =
        renderer_set_mode(client->shared->renderer, client->session.output,
                          (struct mode_request){mode.width, mode.height, mode.millihertz}, problem);
    client->has_drawn |= is_set;
    return is_set;
}

bool panel_carry_out(struct client *client, const struct panel_request *request,
                     struct buffer *reply, struct problem *problem)
{
    if (request->action == PANEL_MODE)
        return set_mode(client, request->mode, problem);
    return list_modes(client, reply) || problem_out_of_memory(problem);
}
