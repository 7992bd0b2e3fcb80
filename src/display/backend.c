#include "backend.h"

#include "cursor.h"
#include "picture.h"
#include "update.h"

static void report_progress(void *data)
{
    struct display *display = data;
    if (display->listener.progressed)
        display->listener.progressed(display->listener.data);
}

void display_init(struct display *display, const struct display_backend *backend, struct loop *loop,
                  const struct display_options *options)
{
    *display = (struct display){
        .backend = backend,
        .loop = loop,
        .options = *options,
        .progress_timer = {.fire = report_progress, .data = display},
    };
}

void output_init(struct output *output, struct display *display)
{
    *output = (struct output){.display = display, .has_card = true};
    update_init(output);
}

void display_add_output(struct display *display, struct output *output)
{
    display->outputs[display->output_count++] = output;
}

bool output_rebuild(struct output *output, const struct output_config *config, bool keep_picture,
                    struct problem *problem)
{
    struct surface before = output->picture;
    if (!picture_rebuild(output, config, keep_picture, problem))
        return false;
    output->was_resized = keep_picture && before.origin &&
                          !box_equals(surface_bounds(&before), surface_bounds(&output->picture));
    output->state.refresh_count = 0;
    output->state.refresh_time = loop_now();
    update_abandon(output);
    cursor_restore(output->display);
    return true;
}

static void report(struct output *output, bool happened, enum output_event event)
{
    const struct display_listener *listener = &output->display->listener;
    if (happened && listener->output_changed)
        listener->output_changed(listener->data, output, event);
}

void output_set_presence(struct output *output, bool connected, bool active)
{
    const struct display_listener *listener = &output->display->listener;
    bool was_connected = output->state.connected;
    bool was_active = output->state.active;
    if (connected == was_connected && active == was_active)
        return;
    output->state.connected = connected;
    output->state.active = active;
    if (active)
        update_expose(output, BOX_EVERYWHERE);
    else
        update_abandon(output);
    cursor_restore(output->display);
    report(output, connected && !was_connected, OUTPUT_CONNECTED);
    report(output, active != was_active, active ? OUTPUT_ACTIVE : OUTPUT_INACTIVE);
    report(output, !connected && was_connected, OUTPUT_DISCONNECTED);
    if (active && output->was_resized) {
        output->was_resized = false;
        if (listener->resized)
            listener->resized(listener->data);
    }
}
