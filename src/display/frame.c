/* Frames: drawn on the back page, which then changes places with the front. */
#include "display/backend.h"

bool output_can_begin_frame(const struct output *output)
{
    return !output->frame_is_open && !output->flip_is_queued && !output->flip_is_running;
}

bool output_begin_frame(struct output *output, bool overwritten, struct problem *problem)
{
    if (!output_add_back_pages(output, problem))
        return false;
    output->frame_is_open = true;
    output_update_views(output);
    if (!overwritten)
        surface_copy(&output->frame, &output->picture, output_drawn_pages(output)->stale);
    return true;
}

const struct surface *output_frame(const struct output *output)
{
    return output->frame_is_open ? &output->frame : NULL;
}

static void swap(struct page_pair *pair)
{
    struct page front = pair->front;
    pair->front = pair->back;
    pair->back = front;
}

static void close_frame(struct output *output, struct box difference)
{
    output->frame_is_open = false;
    output_drawn_pages(output)->stale = difference;
    output_update_views(output);
    display_note_progress(output->display);
}

void output_present_frame(struct output *output, struct box damage)
{
    if (!output->frame_is_open)
        return;
    swap(&output->scanout);
    swap(&output->shadow);
    close_frame(output, damage);
    output_queue_flip(output, damage);
}

void output_drop_frame(struct output *output)
{
    if (output->frame_is_open)
        close_frame(output, BOX_EVERYWHERE);
}
