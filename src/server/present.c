/*
 * Shows a frame: waits for its refresh, draws it on each output's hidden page, and flips. A long
 * frame takes many turns, and meanwhile the artist puts other clients' drawing on both pages.
 */
#include "server/client.h"

#define FOR_EACH_OUTPUT(index, mask)                          \
    for (size_t index = 0; (index) < OUTPUT_LIMIT; (index)++) \
        if ((mask) >> (index)&1)

static struct refresh_clock clock_of(const struct output *output)
{
    const struct output_state *state = output_state(output);
    return (struct refresh_clock){{state->mode.refresh_numerator, state->mode.refresh_denominator},
                                  state->refresh_count,
                                  state->refresh_time};
}

static struct output *output_at(const struct client *client, size_t index)
{
    return display_output(client->server->display, index);
}

bool present_set_rate(struct client *client, struct rate rate, struct problem *problem)
{
    struct rate display = clock_of(client_output(client)).rate;
    struct pulldown unused;
    if (rate.numerator > 0 && !pulldown_start(&unused, rate, display)) {
        return problem_set(problem,
                           "%.5g frames a second is faster than the display's %.5g Hz; lower the "
                           "rate, or choose a faster mode",
                           (double)rate.numerator / rate.denominator,
                           (double)display.numerator / display.denominator);
    }
    client->pacer = (struct pacer){.source = rate};
    return true;
}

void present_request(struct client *client)
{
    /* An empty frame still takes its time, which is how a script holds a picture. */
    if (!client->frame.outputs)
        client->frame.outputs = 1U << client->session.output;
    client->in_frame = false;
    client->ticket = ++client->server->tickets;
    client_hold(client, HOLD_FLIP, FOREVER);
}

/* When the connection's own rate lets the frame go. */
static uint64_t due_time(struct client *client, uint64_t now)
{
    struct refresh_clock clock = clock_of(client_output(client));
    uint64_t refresh = refresh_at(clock, now);
    uint64_t due = pacer_due(&client->pacer, clock.rate, refresh);
    return due > refresh ? refresh_start(clock, due) : now;
}

static bool must_give_way(const struct client *client, uint64_t now)
{
    for (struct client *other = client->server->clients; other; other = other->next) {
        if (!(other->frame.outputs & client->frame.outputs))
            continue;
        if (other->hold == HOLD_COMPOSE ||
            (other->hold == HOLD_FLIP && other->ticket < client->ticket &&
             due_time(other, now) <= now))
            return true;
    }
    return false;
}

static void drop_pages(struct client *client)
{
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        artist_take_frame_damage(client->server->artist, index);
        if (output_frame(output_at(client, index)))
            output_drop_frame(output_at(client, index));
    }
}

static enum step finish(struct client *client)
{
    frame_release(&client->frame, &client->server->frame_bytes);
    client_release(client, "");
    server_wake_held(client->server, HOLD_FLIP);
    return STEP_MORE;
}

void present_abandon(struct client *client)
{
    drop_pages(client);
    finish(client);
}

static enum step fail(struct client *client, const struct problem *problem)
{
    present_abandon(client);
    client_fail(client, problem);
    return STEP_MORE;
}

enum step present_await_flip(struct client *client)
{
    struct server *server = client->server;
    uint64_t now = loop_now();
    uint64_t due = due_time(client, now);
    bool pages_are_free = true;
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        due = server->next_flip_time[index] > due ? server->next_flip_time[index] : due;
        pages_are_free &= output_can_begin_frame(output_at(client, index));
    }
    due = client->hurried ? now : due;
    client->deadline = due > now ? due : FOREVER;
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        output_expect_frame(output_at(client, index), due);
    }
    if (due > now || !pages_are_free || must_give_way(client, now))
        return STEP_BLOCKED;

    struct problem problem;
    artist_settle(server->artist);
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        /* The frame before this one was not shown. This one may yet be. */
        if (output_failure(output_at(client, index)))
            client_fail(client, output_failure(output_at(client, index)));
        if (!output_begin_frame(output_at(client, index), client->frame.overwritten >> index & 1,
                                &problem))
            return fail(client, &problem);
    }
    client->cursor = (struct frame_cursor){0};
    client_hold(client, HOLD_COMPOSE, FOREVER);
    return STEP_MORE;
}

static void flip(struct client *client)
{
    struct server *server = client->server;
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        struct output *output = output_at(client, index);
        output_present_frame(output, artist_take_frame_damage(server->artist, index));
        /* Without a true vblank a flip ends at once, so the clock holds the next one back. */
        const struct output_state *state = output_state(output);
        struct refresh_clock clock = clock_of(output);
        bool flip_paces = state->true_vblank && state->active;
        server->next_flip_time[index] =
            flip_paces ? 0 : refresh_start(clock, refresh_at(clock, loop_now()) + 1);
    }
    server->counters.frames++;
    server->counters.late +=
        pacer_advance(&client->pacer, refresh_at(clock_of(client_output(client)), loop_now()));
}

static bool pages_are_open(const struct client *client)
{
    FOR_EACH_OUTPUT(index, client->frame.outputs)
    {
        if (!output_frame(output_at(client, index)))
            return false;
    }
    return true;
}

enum step present_compose(struct client *client)
{
    struct frame_cursor *cursor = &client->cursor;
    struct problem problem;
    if (!pages_are_open(client)) { /* the mode or the card changed: start again */
        drop_pages(client);
        client_hold(client, HOLD_FLIP, FOREVER);
        server_wake_held(client->server, HOLD_FLIP);
        return STEP_MORE;
    }
    if (!frame_next(&client->frame, cursor)) {
        flip(client);
        return finish(client);
    }
    if (artist_draw(client->server->artist, (struct target){cursor->output, true}, &cursor->drawing,
                    &client->unfinished))
        return STEP_MORE;
    problem_out_of_memory(&problem);
    return fail(client, &problem);
}
