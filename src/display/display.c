#include "display/display.h"

#include <stdlib.h>

#include "cursor.h"
#include "handover.h"
#include "picture.h"
#include "update.h"

void display_destroy(struct display *display)
{
    display->listener = (struct display_listener){0};
    display->backend->finish(display);
    for (size_t i = 0; i < display->output_count; i++) {
        update_abandon(display->outputs[i]);
        free(display->outputs[i]);
    }
    loop_disarm(display->loop, &display->handover.timer);
    loop_disarm(display->loop, &display->progress_timer);
    free(display);
}

void display_listen(struct display *display, struct display_listener listener)
{
    display->listener = listener;
}

void display_take_help(struct display *display, struct display_help help)
{
    if (display->help.finish)
        display->help.finish(display->help.data);
    display->help = help;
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
    return first_connected(display);
}

const struct output_state *output_state(const struct output *output)
{
    return &output->state;
}

bool output_set_mode(struct output *output, struct mode_request request, struct problem *problem)
{
    return output->display->backend->set_mode(output, request, problem);
}

bool output_set_power(struct output *output, bool on, struct problem *problem)
{
    const struct display_backend *backend = output->display->backend;
    if (output->state.is_asleep == !on)
        return true;
    output->state.is_asleep = !on;
    bool is_set = !backend->set_power || backend->set_power(output, problem);
    update_abandon(output);
    update_expose(output, BOX_EVERYWHERE);
    handover_hurry(output->display);
    return is_set;
}

bool output_list_properties(const struct output *output, struct buffer *text,
                            struct problem *problem)
{
    return output->display->backend->list_properties(output, text, problem);
}

bool output_set_property(struct output *output, const char *name, const char *value,
                         struct problem *problem)
{
    bool is_set = output->display->backend->set_property(output, name, value, problem);
    update_expose(output, BOX_EVERYWHERE);
    return is_set;
}

const struct surface *output_picture(const struct output *output)
{
    return &output->picture;
}

const struct surface *output_scanout(const struct output *output)
{
    return output->state.shadow && output->has_card && update_is_on_screen(output)
               ? &output->on_card
               : NULL;
}

void output_damage(struct output *output, const struct damage *damage, bool is_on_card)
{
    handover_note_drawing(output->display);
    update_damage(output, damage, is_on_card);
}

uint64_t display_sync(struct display *display)
{
    handover_hurry(display);
    for (size_t i = 0; i < display->output_count; i++)
        update_hurry(display->outputs[i]);
    return display->next_serial++;
}

bool display_is_synced(const struct display *display, uint64_t serial)
{
    for (size_t i = 0; i < display->output_count; i++) {
        const struct update_queue *updates = &display->outputs[i]->updates;
        if (updates->next.serial <= serial || updates->running.serial <= serial)
            return false;
    }
    return !display->handover.is_pending;
}

const struct problem *output_failure(const struct output *output)
{
    return output->updates.failed.serial != NO_SERIAL ? &output->updates.failure : NULL;
}

const struct problem *display_failure(const struct display *display)
{
    const struct problem *failure = NULL;
    for (size_t i = 0; i < display->output_count && !failure; i++)
        failure = output_failure(display->outputs[i]);
    return failure;
}

void output_expect_frame(struct output *output, uint64_t time)
{
    update_expect_flip(output, time);
}

bool output_can_begin_frame(const struct output *output)
{
    return !output->frame_is_open && !output->updates.next.is_flip &&
           !output->updates.running.is_flip && !output->display->handover.is_ending;
}

bool output_begin_frame(struct output *output, bool overwritten, struct problem *problem)
{
    return picture_open_frame(output, overwritten, problem);
}

bool output_prepare_frame(struct output *output)
{
    return picture_copy_to_frame(output);
}

const struct surface *output_frame(const struct output *output)
{
    return output->frame_is_open ? &output->frame : NULL;
}

void output_present_frame(struct output *output, const struct damage *damage)
{
    if (!output->frame_is_open)
        return;
    picture_close_frame(output, damage);
    handover_hurry(output->display);
    update_note_progress(output->display);
    update_flip(output, damage);
}

void output_drop_frame(struct output *output)
{
    if (!output->frame_is_open)
        return;
    picture_close_frame(output, NULL);
    update_note_progress(output->display);
}

bool display_show_cursor(struct display *display, bool visible, struct problem *problem)
{
    if (visible)
        handover_note_drawing(display);
    return cursor_show(display, visible, problem);
}

void display_move_cursor(struct display *display, int32_t x, int32_t y)
{
    cursor_move(display, x, y);
}
