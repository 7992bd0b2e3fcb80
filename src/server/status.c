#include "status.h"

#include <inttypes.h>

#include "raster/simd_level.h"
#include "video/mode.h"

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

static const struct output_state *pens_output(const struct client *client)
{
    return output_state(display_output(client->shared->display, client->session.output));
}

/* `info` and `outputs` give the plain WxH@HZ first, as scripts take that apart. */
static struct mode_name exact_name(const struct mode *mode)
{
    return mode->number > 0 ? mode_unique_name(mode) : (struct mode_name){"custom"};
}

static bool describe_signal(const struct video_signal *signal, struct buffer *reply)
{
    return append_pair(reply, "signal", signal_names[signal->kind]) &&
           (!signal_is_hdr(signal) ||
            buffer_printf(
                reply,
                " signal_max=%d signal_min=%g signal_cll=%d signal_fall=%d signal_primaries=%s",
                signal->max, (double)signal->min / MIN_LUMINANCE_STEPS, signal->cll, signal->fall,
                primaries_names[signal->primaries]));
}

static bool describe_output(const struct client *client, struct buffer *reply)
{
    const struct output_state *state = pens_output(client);
    struct screen screen = renderer_screen(client->shared->renderer, client->session.output);
    return append_pair(reply, "output", state->name) && append_pair(reply, "card", state->card) &&
           append_pair(reply, "driver", state->driver) &&
           buffer_printf(reply, " width=%d height=%d mode=%s format=%s rotate=%d", screen.width,
                         screen.height, mode_name(&state->mode).string,
                         format_layouts[screen.format].name, 90 * (int)state->rotation) &&
           buffer_printf(reply, " connected=%s active=%s shadow=%s vblank=%s",
                         yes_or_no(state->connected), yes_or_no(state->active),
                         yes_or_no(state->shadow), yes_or_no(state->true_vblank)) &&
           (!state->broadcast_rgb || append_pair(reply, "broadcast_rgb", state->broadcast_rgb)) &&
           append_pair(reply, "power", state->is_asleep ? "off" : "on") &&
           append_pair(reply, "mode_name", exact_name(&state->mode).string) &&
           describe_signal(&state->signal, reply);
}

bool status_info(const struct client *client, struct buffer *reply)
{
    size_t outputs = display_output_count(client->shared->display);
    return buffer_printf(reply, "ok protocol=1 version=%s outputs=%zu", PACKAGE_VERSION, outputs) &&
           (outputs == 0 || describe_output(client, reply)) &&
           buffer_printf(reply, " simd=%s\n", simd_level_names[simd_level]);
}

bool status_stats(struct client *client, struct buffer *reply)
{
    const struct counters *counters = &client->shared->counters;
    struct frame_counts frames = renderer_frame_counts(client->shared->renderer);
    client->draw_nanoseconds += renderer_finish(client->shared->renderer);
    return buffer_printf(
        reply,
        "ok commands=%" PRIu64 " errors=%" PRIu64 " dropped=%" PRIu64 " frames=%" PRIu64
        " late=%" PRIu64 " clients=%zu connections=%" PRIu64 " draw_ns=%" PRIu64 "\n",
        counters->commands - 1 /* this one */, counters->errors, counters->dropped, frames.shown,
        frames.late, counters->clients, counters->connections, client->draw_nanoseconds);
}

bool status_outputs(const struct client *client, struct buffer *reply)
{
    const struct display *display = client->shared->display;
    for (size_t index = 0; index < display_output_count(display); index++) {
        const struct output_state *state = output_state(display_output(display, index));
        struct mode_name plain = mode_name(&state->mode);
        struct mode_name exact = exact_name(&state->mode);
        bool differ = strcmp(plain.string, exact.string) != 0;
        if (!buffer_printf(reply, "%s %s %s%s%s\n", state->name,
                           state->connected ? "connected" : "disconnected", plain.string,
                           differ ? " " : "", differ ? exact.string : ""))
            return false;
    }
    return buffer_printf(reply, "ok\n");
}
