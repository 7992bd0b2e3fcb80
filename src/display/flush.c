/* Hands damage and flips to the backend, one at a time, and knows when they have arrived. */
#include "display/backend.h"

static bool is_running(const struct output *output)
{
    return output->running_ticket != NO_TICKET;
}

static void clear_queue(struct output *output)
{
    loop_disarm(output->display->loop, &output->flush_timer);
    output->damage = BOX_EMPTY;
    output->flip_is_queued = false;
    output->is_awaited = false;
    output->queued_ticket = NO_TICKET;
}

void output_compose(struct output *output, struct box box)
{
    if (!output->state.shadow)
        return;
    struct surface view = output_view(output, &output->scanout.front);
    surface_copy(&view, &output->picture, box);
    if (output->draws_cursor) {
        cursor_paint(&view, output->display->cursor_x, output->display->cursor_y,
                     pixel_pack(view.format, color_from_rgb(0xffffff)),
                     pixel_pack(view.format, color_from_rgb(0)));
    }
}

/* Returns whether the backend is still at it. */
static bool hand_over(struct output *output, struct box damage)
{
    const struct display_backend *backend = output->display->backend;
    struct page_pair *scanout = &output->scanout;
    if (output->state.shadow) {
        struct box behind = box_union(scanout->stale, damage);
        output_compose(output, output->flip_is_queued ? behind : damage);
        scanout->stale = output->flip_is_queued ? damage : behind;
    }
    if (output->flip_is_queued)
        return backend->flip(output, &scanout->front);
    return output->needs_flush &&
           backend->flush(
               output, &scanout->front,
               surface_unrotate_box(&scanout->front.surface, output->state.rotation, damage));
}

static void start_work(void *data)
{
    struct output *output = data;
    if (hand_over(output, output->damage)) {
        output->running_ticket = output->queued_ticket;
        output->flip_is_running = output->flip_is_queued;
    }
    output->next_flush = loop_now() + mode_period(&output->state.mode);
    clear_queue(output);
}

static void schedule(struct output *output)
{
    if (output->queued_ticket == NO_TICKET || is_running(output))
        return;
    if (output->flip_is_queued || output->is_awaited)
        start_work(output);
    else if (!output->flush_timer.armed)
        loop_arm(output->display->loop, &output->flush_timer, output->next_flush);
}

static void queue(struct output *output, struct box damage)
{
    output->damage = box_union(output->damage, damage);
    if (output->queued_ticket == NO_TICKET)
        output->queued_ticket = output->display->next_ticket;
    schedule(output);
}

void output_init_work(struct output *output)
{
    output->flush_timer = (struct timer){.fire = start_work, .data = output};
    output->running_ticket = NO_TICKET;
    clear_queue(output);
}

void output_expose(struct output *output, struct box box)
{
    if (!output->state.active || !(output->needs_flush || output->state.shadow))
        return;
    box = box_intersect(box, surface_bounds(&output->picture));
    if (!box_is_empty(box))
        queue(output, box);
}

void output_damage(struct output *output, struct box box)
{
    if (!output->frame_is_open) {
        struct page_pair *drawn = output_drawn_pages(output);
        drawn->stale = box_union(drawn->stale, box);
    }
    output_expose(output, box);
}

void output_queue_flip(struct output *output, struct box damage)
{
    if (!output->state.active)
        return;
    output->flip_is_queued = true;
    queue(output, box_intersect(damage, surface_bounds(&output->picture)));
}

void output_finished(struct output *output)
{
    output->running_ticket = NO_TICKET;
    output->flip_is_running = false;
    schedule(output);
    display_note_progress(output->display);
}

void output_abandon_work(struct output *output)
{
    clear_queue(output);
    output_finished(output);
}

uint64_t display_sync(struct display *display)
{
    for (size_t i = 0; i < display->output_count; i++) {
        struct output *output = display->outputs[i];
        output->is_awaited = output->queued_ticket != NO_TICKET;
        schedule(output);
    }
    return display->next_ticket++;
}

bool display_is_synced(const struct display *display, uint64_t ticket)
{
    for (size_t i = 0; i < display->output_count; i++) {
        const struct output *output = display->outputs[i];
        if (output->queued_ticket <= ticket || output->running_ticket <= ticket)
            return false;
    }
    return true;
}
