#include "panel.h"

#include <stdlib.h>

#include "monitor_replies.h"

static struct output *pens_output(const struct client *client)
{
    return display_output(client->shared->display, client->session.output);
}

/* An output's own name comes before a connector's, which the kernel may have reused. */
static bool find_output(const struct display *display, struct text name, size_t *index)
{
    for (int by_connector = 0; by_connector <= 1; by_connector++) {
        for (*index = 0; *index < display_output_count(display); ++*index) {
            const struct output_state *state = output_state(display_output(display, *index));
            const char *known = by_connector ? state->connector : state->name;
            if (known && word_is(name, known))
                return true;
        }
    }
    return false;
}

bool panel_choose_output(struct client *client, struct text name, struct problem *problem)
{
    const struct display *display = client->shared->display;
    size_t index;
    bool is_all = word_is(name, "all");
    if (is_all || find_output(display, name, &index)) {
        session_choose_output(&client->session, is_all ? ALL_OUTPUTS : index);
        return true;
    }
    problem_set(problem, "there is no output '%s'; choose from", quote(name).string);
    for (index = 0; index < display_output_count(display); index++)
        problem_append(problem, " %s", output_state(display_output(display, index))->name);
    return problem_append(problem, " all");
}

struct mode_change {
    struct client *client;
    struct mode_request mode;
};

static enum step step_mode(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    const struct mode_change *change = wait->object;
    struct client *client = change->client;
    enum step step = renderer_set_mode(client->shared->renderer, client->session.output,
                                       change->mode, progress->problem);
    (void)outbox;
    client->has_drawn |= step == STEP_DONE && !change->mode.has_signal;
    return step;
}

static void release_mode(struct wait *wait)
{
    free(wait->object);
}

static bool set_mode(struct client *client, struct mode_request mode, struct problem *problem)
{
    struct mode_change *change = malloc(sizeof *change);
    if (!change)
        return problem_out_of_memory(problem);
    *change = (struct mode_change){client, mode};
    client->wait = (struct wait){step_mode, release_mode, NEWS_PROGRESS, .object = change};
    return true;
}

static bool set_power(const struct client *client, bool on, struct problem *problem)
{
    const struct display *display = client->shared->display;
    bool was_on[OUTPUT_LIMIT];
    struct problem ignored;
    if (!client->session.all_outputs)
        return output_set_power(pens_output(client), on, problem);
    for (size_t i = 0; i < display_output_count(display); i++) {
        was_on[i] = !output_state(display_output(display, i))->is_asleep;
        if (output_set_power(display_output(display, i), on, problem))
            continue;
        while (i-- > 0)
            output_set_power(display_output(display, i), was_on[i], &ignored);
        return false;
    }
    return true;
}

static bool change(struct client *client, const struct panel_request *request,
                   struct problem *problem)
{
    /* Setting the card's state may move the pictures. */
    client->draw_nanoseconds += renderer_finish(client->shared->renderer);
    if (request->action == PANEL_POWER)
        return set_power(client, request->on, problem);
    if (request->action == PANEL_MODE)
        return set_mode(client, request->mode, problem);
    return output_set_property(pens_output(client), quote(request->name).string,
                               quote(request->value).string, problem);
}

bool panel_carry_out(struct client *client, const struct panel_request *request,
                     struct buffer *reply, struct problem *problem)
{
    const struct output *output = pens_output(client);
    switch (request->action) {
    case PANEL_MONITOR:
        return reply_monitor(output_state(output), reply, problem);
    case PANEL_EDID:
        return reply_edid(output_state(output), reply, problem);
    case PANEL_MODES:
        return reply_modes(output_state(output), reply, problem);
    case PANEL_TIMINGS:
        return reply_timings(output_state(output), reply, problem);
    case PANEL_PROPERTIES:
        return output_list_properties(output, reply, problem) &&
               (buffer_printf(reply, "ok\n") || problem_out_of_memory(problem));
    default:
        return change(client, request, problem);
    }
}
