/* Replies that describe the daemon and its outputs. */
#include <inttypes.h>

#include "server/client.h"
#include "server/names.h"

static const char *yes_or_no(bool value)
{
    return value ? "yes" : "no";
}

/* A value may not hold a space, and the kernel's names can: "Limited 16:235". */
static bool append_pair(struct buffer *reply, const char *key, const char *value)
{
    if (!buffer_printf(reply, " %s=%s", key, value))
        return false;
    char *end = buffer_data(reply) + buffer_length(reply);
    for (char *byte = end - strlen(value); byte < end; byte++) {
        if ((unsigned char)*byte <= ' ')
            *byte = '_';
    }
    return true;
}

static bool describe_output(const struct output *output, struct buffer *reply)
{
    const struct output_state *state = output_state(output);
    const struct surface *picture = output_picture(output);
    return append_pair(reply, "output", state->name) && append_pair(reply, "card", state->card) &&
           append_pair(reply, "driver", state->driver) &&
           buffer_printf(reply, " width=%d height=%d mode=%s format=%s rotate=%d", picture->width,
                         picture->height, mode_name(&state->mode).string,
                         format_layouts[picture->format].name, 90 * (int)state->rotation) &&
           buffer_printf(reply, " connected=%s active=%s shadow=%s vblank=%s",
                         yes_or_no(state->connected), yes_or_no(state->active),
                         yes_or_no(state->shadow), yes_or_no(state->true_vblank)) &&
           (!state->broadcast_rgb || append_pair(reply, "broadcast_rgb", state->broadcast_rgb));
}

bool status_info(struct client *client, struct buffer *reply)
{
    const struct output *output = client_output(client);
    return buffer_printf(reply, "ok protocol=1 version=%s outputs=%zu", PACKAGE_VERSION,
                         display_output_count(client->server->display)) &&
           (!output || describe_output(output, reply)) && buffer_printf(reply, "\n");
}

bool status_stats(struct client *client, struct buffer *reply)
{
    const struct counters *counters = &client->server->counters;
    size_t clients = 0;
    for (const struct client *other = client->server->clients; other; other = other->next)
        clients += !other->script;
    client->draw_nanoseconds += artist_take_nanoseconds(client->server->artist);
    return buffer_printf(reply,
                         "ok commands=%" PRIu64 " errors=%" PRIu64 " dropped=%" PRIu64
                         " frames=%" PRIu64 " late=%" PRIu64 " clients=%zu connections=%" PRIu64
                         " draw_ns=%" PRIu64 "\n",
                         counters->commands, counters->errors, counters->dropped, counters->frames,
                         counters->late, clients, counters->connections, client->draw_nanoseconds);
}

bool status_outputs(struct client *client, struct buffer *reply)
{
    const struct display *display = client->server->display;
    for (size_t index = 0; index < display_output_count(display); index++) {
        const struct output_state *state = output_state(display_output(display, index));
        if (!buffer_printf(reply, "%s %s %s\n", state->name,
                           state->connected ? "connected" : "disconnected",
                           mode_name(&state->mode).string))
            return false;
    }
    return buffer_printf(reply, "ok\n");
}

static bool same_timing(const struct mode *a, const struct mode *b)
{
    return a->width == b->width && a->height == b->height &&
           a->refresh_numerator == b->refresh_numerator &&
           a->refresh_denominator == b->refresh_denominator;
}

bool status_modes(struct client *client, struct buffer *reply)
{
    const struct output_state *state = output_state(client_output(client));
    for (const struct mode *mode = state->modes; mode < state->modes + state->mode_count; mode++) {
        if (!buffer_printf(reply, "%s%s%s\n", mode_name(mode).string,
                           mode->preferred ? " preferred" : "",
                           same_timing(mode, &state->mode) ? " current" : ""))
            return false;
    }
    return buffer_printf(reply, "ok\n");
}
