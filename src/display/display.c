/* The list of outputs, and the news that goes to the listener. */
#include "display/backend.h"

#include <stdlib.h>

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

void display_destroy(struct display *display)
{
    display->listener = (struct display_listener){0};
    display->backend->finish(display);
    for (size_t i = 0; i < display->output_count; i++) {
        loop_disarm(display->loop, &display->outputs[i]->flush_timer);
        free(display->outputs[i]);
    }
    loop_disarm(display->loop, &display->progress_timer);
    free(display);
}

void display_listen(struct display *display, struct display_listener listener)
{
    display->listener = listener;
}

void display_note_progress(struct display *display)
{
    if (display->listener.progressed && !display->progress_timer.armed)
        loop_arm(display->loop, &display->progress_timer, 0);
}

size_t display_output_count(const struct display *display)
{
    return display->output_count;
}

struct output *display_output(const struct display *display, size_t index)
{
    return display->outputs[index];
}

struct output *display_first_connected(const struct display *display)
{
    for (size_t i = 0; i < display->output_count; i++) {
        if (display->outputs[i]->state.connected)
            return display->outputs[i];
    }
    return NULL;
}

void output_init(struct output *output, struct display *display)
{
    *output = (struct output){.display = display, .has_card = true};
    output_init_work(output);
}

void display_add_output(struct display *display, struct output *output)
{
    display->outputs[display->output_count++] = output;
}

const struct output_state *output_state(const struct output *output)
{
    return &output->state;
}

const struct surface *output_picture(const struct output *output)
{
    return &output->picture;
}

bool output_set_mode(struct output *output, struct mode_request request, struct problem *problem)
{
    return output->display->backend->set_mode(output, request, problem);
}

static void report(struct output *output, bool happened, enum output_event event)
{
    const struct display_listener *listener = &output->display->listener;
    if (happened && listener->output_changed)
        listener->output_changed(listener->data, output, event);
}

void output_set_presence(struct output *output, bool connected, bool active)
{
    bool was_connected = output->state.connected;
    bool was_active = output->state.active;
    if (connected == was_connected && active == was_active)
        return;
    output->state.connected = connected;
    output->state.active = active;
    output->scanout.stale = BOX_EVERYWHERE;
    if (active)
        output_expose(output, BOX_EVERYWHERE);
    else
        output_abandon_work(output);
    display_restore_cursor(output->display);
    report(output, connected && !was_connected, OUTPUT_CONNECTED);
    report(output, active != was_active, active ? OUTPUT_ACTIVE : OUTPUT_INACTIVE);
    report(output, !connected && was_connected, OUTPUT_DISCONNECTED);
}
