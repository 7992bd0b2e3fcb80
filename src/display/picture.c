#include "picture.h"

#include "base/log.h"
#include "raster/scanout.h"

enum {
    /* The event loop may have to finish a step, so one takes a few milliseconds on a small board.
     */
    STEP_PIXELS = 2 * 1024 * 1024 + 64 * 1024,
    /* The same, for a step that reads the card. */
    SLOW_STEP_PIXELS = 128 * 1024,
    PART_ROWS = 64,
    COPIED_PER_NANOSECOND = 4,
};

/* The page as the user sees it. */
static struct surface view_of(const struct output *output, const struct page *page)
{
    return surface_rotated(&page->surface, output->state.rotation);
}

static struct damage everywhere(const struct output *output)
{
    return damage_of(surface_bounds(&output->picture));
}

/* The rows of memory that the step's boxes meet. */
static struct box rows_of(const struct output *output, const struct damage *step)
{
    struct box bounds = damage_bounds(step);
    return surface_is_sideways(&output->picture) ? box_transposed(bounds) : bounds;
}

/* What one part of a step has of one of its boxes. */
static struct box box_in_part(const struct output *output, const struct damage *step, size_t box,
                              uint32_t part)
{
    int32_t first = rows_of(output, step).y0 + (int32_t)part * PART_ROWS;
    struct box rows = {0, first, INT32_MAX, first + PART_ROWS - 1};
    return box_intersect(step->boxes[box],
                         surface_is_sideways(&output->picture) ? box_transposed(rows) : rows);
}

/* Takes the next step from `rest`. The display's help may go on with it after this returns. */
static void begin_step(struct output *output, struct steps *steps, uint64_t pixels,
                       void (*do_part)(const void *output, uint32_t part,
                                       struct workspace *workspace))
{
    const struct display_help *help = &output->display->help;
    steps->step = damage_take(&steps->rest, pixels, surface_is_sideways(&output->picture));
    struct shared_work work = {
        do_part, output, (uint32_t)(box_height(rows_of(output, &steps->step)) - 1) / PART_ROWS + 1,
        0};
    for (size_t i = 0; i < steps->step.count; i++)
        work.cost += (uint32_t)(box_area(steps->step.boxes[i]) / COPIED_PER_NANOSECOND);
    if (help->begin)
        help->begin(help->data, work);
    for (uint32_t part = 0; !help->begin && part < work.parts; part++)
        do_part(output, part, NULL);
}

static void stream_part(const void *data, uint32_t part, struct workspace *workspace)
{
    const struct output *output = data;
    (void)workspace;
    for (size_t i = 0; i < output->stream.step.count; i++) {
        struct box box = box_in_part(output, &output->stream.step, i, part);
        if (!box_is_empty(box))
            scanout_stream(output->on_card.origin, &output->picture, box);
    }
    scanout_fence();
}

/* Must come before the pages move. */
static void finish_step(struct output *output)
{
    const struct display *display = output->display;
    if (output->stream.step.count == 0)
        return;
    if (display->help.finish)
        display->help.finish(display->help.data);
    output->stream.step.count = 0;
    if (output->draws_cursor)
        arrow_paint(&output->on_card, display->cursor.x, display->cursor.y);
}

void picture_start_stream(struct output *output)
{
    struct damage *stale = &output->scanout.front.stale;
    if (output->state.shadow && output->has_card)
        damage_join(&output->stream.rest, stale);
    stale->count = 0;
}

bool picture_step_stream(struct output *output)
{
    finish_step(output);
    if (output->stream.rest.count == 0)
        return false;
    begin_step(output, &output->stream, STEP_PIXELS, stream_part);
    return true;
}

void picture_stop_stream(struct output *output)
{
    finish_step(output);
    damage_join(&output->scanout.front.stale, &output->stream.rest);
    output->stream.rest.count = 0;
}

void picture_note_stale(struct output *output, struct box box)
{
    damage_add(&output->scanout.front.stale, box_intersect(box, surface_bounds(&output->picture)));
}

void picture_compose(struct output *output, struct box box)
{
    struct damage lost = damage_of(box_intersect(box, surface_bounds(&output->picture)));
    if (output->state.shadow)
        damage_join(&output->scanout.back.stale, &lost);
    picture_note_stale(output, box);
    picture_start_stream(output);
    while (picture_step_stream(output))
        continue;
}

bool picture_note_change(struct output *output, const struct damage *damage, bool is_on_card)
{
    struct page_pair *drawn = picture_pages(output);
    /* Whoever draws on the picture draws on an open frame too. */
    if (!output->frame_is_open && drawn->back.size)
        damage_join(&drawn->back.stale, damage);
    if (!output->state.shadow)
        return false;
    struct box arrow = cursor_box(&output->display->cursor);
    if (output->scanout.back.size)
        damage_join(&output->scanout.back.stale, damage);
    if (!is_on_card)
        damage_join(&output->scanout.front.stale, damage);
    else if (output->draws_cursor && !box_is_empty(box_intersect(damage_bounds(damage), arrow)))
        picture_note_stale(output, arrow);
    return output->scanout.front.stale.count > 0;
}

static void free_shadow(struct page_pair *pair)
{
    page_unmap(&pair->front);
    page_unmap(&pair->back);
}

static void free_scanout(struct output *output, struct page_pair *pair)
{
    if (pair->front.size)
        output->display->backend->destroy_page(output, &pair->front);
    if (pair->back.size)
        output->display->backend->destroy_page(output, &pair->back);
    *pair = (struct page_pair){0};
}

void picture_free(struct output *output)
{
    picture_stop_stream(output);
    free_shadow(&output->shadow);
    free_scanout(output, &output->scanout);
}

struct page_pair *picture_pages(struct output *output)
{
    return output->shadow.front.size ? &output->shadow : &output->scanout;
}

static void update_views(struct output *output)
{
    const struct page_pair *drawn = picture_pages(output);
    output->state.shadow = drawn == &output->shadow;
    output->picture = view_of(output, &drawn->front);
    if (output->frame_is_open)
        output->frame = view_of(output, &drawn->back);
    if (output->has_card)
        output->on_card = view_of(output, &output->scanout.front);
}

static void do_without_shadow(struct output *output)
{
    log_line("no memory for a copy of %s's picture, so blending and reading may be slow; "
             "--no-shadow never asks for one",
             output->state.name);
    output->keeps_shadow = false;
}

bool picture_rebuild(struct output *output, const struct output_config *config, bool keep_pixels,
                     struct problem *problem)
{
    const struct display *display = output->display;
    struct page_pair scanout = {0};
    struct page_pair shadow = {0};
    struct problem no_memory;
    picture_stop_stream(output);
    if (!display->backend->create_page(output, config, &scanout.front, problem) ||
        !display->backend->accept_page(output, &scanout.front, problem)) {
        free_scanout(output, &scanout);
        return false;
    }
    keep_pixels &= output->picture.origin != NULL;
    if (!keep_pixels)
        picture_free(output);
    output->keeps_shadow = display->options.shadow;
    if (output->keeps_shadow &&
        !page_create_in_memory(&scanout.front.surface, &shadow.front, &no_memory))
        do_without_shadow(output);
    if (keep_pixels) {
        struct page *page = output->keeps_shadow ? &shadow.front : &scanout.front;
        struct surface view = surface_rotated(&page->surface, config->rotation);
        surface_copy(&view, &output->picture, BOX_EVERYWHERE);
        picture_free(output);
    }
    output->scanout = scanout;
    output->shadow = shadow;
    output->has_card = true;
    output->frame_is_open = false;
    output->state.mode = config->mode;
    output->state.rotation = config->rotation;
    update_views(output);
    picture_compose(output, keep_pixels ? BOX_EVERYWHERE : BOX_EMPTY);
    return true;
}

static void copy_pair(const struct output *output, struct page_pair *to, struct page_pair *from)
{
    surface_copy(&to->front.surface, &from->front.surface, BOX_EVERYWHERE);
    if (output->frame_is_open)
        surface_copy(&to->back.surface, &from->back.surface, BOX_EVERYWHERE);
    to->front.stale.count = from->front.stale.count = 0;
    to->back.stale = from->back.stale = everywhere(output);
}

static bool enter_shadow(struct output *output, struct problem *problem)
{
    const struct surface *layout = &output->scanout.front.surface;
    if (!page_create_in_memory(layout, &output->shadow.front, problem) ||
        (output->frame_is_open && !page_create_in_memory(layout, &output->shadow.back, problem))) {
        free_shadow(&output->shadow);
        return false;
    }
    copy_pair(output, &output->shadow, &output->scanout);
    return true;
}

bool picture_use_shadow(struct output *output, bool shadow, struct problem *problem)
{
    shadow = shadow || output->keeps_shadow || output->draws_cursor || !output->has_card;
    if (shadow == output->state.shadow)
        return true;
    picture_stop_stream(output);
    if (shadow && !enter_shadow(output, problem))
        return false;
    if (!shadow) {
        copy_pair(output, &output->scanout, &output->shadow);
        free_shadow(&output->shadow);
    }
    update_views(output);
    return true;
}

bool picture_leave_card(struct output *output, struct problem *problem)
{
    picture_stop_stream(output);
    if (!picture_use_shadow(output, true, problem))
        return false;
    free_scanout(output, &output->scanout);
    output->has_card = false;
    return true;
}

/* With room for only one page on the card, frames are drawn in a shadow and streamed to that page.
 */
static bool add_back_scanout(struct output *output, struct problem *problem)
{
    struct output_config config = {output->state.mode, output->picture.format,
                                   output->state.rotation};
    struct page *back = &output->scanout.back;
    if (!output->has_card || back->size)
        return true;
    if (output->display->backend->create_page(output, &config, back, problem)) {
        back->stale = everywhere(output);
        return true;
    }
    if (!picture_use_shadow(output, true, problem))
        return false;
    if (!output->may_tear)
        log_line("the card has no room for a second page, so frames on %s may tear",
                 output->state.name);
    output->may_tear = output->keeps_shadow = true;
    return true;
}

static bool add_back_shadow(struct output *output, struct problem *problem)
{
    struct page_pair *shadow = &output->shadow;
    if (!output->state.shadow || shadow->back.size)
        return true;
    if (page_create_in_memory(&shadow->front.surface, &shadow->back, problem)) {
        shadow->back.stale = everywhere(output);
        return true;
    }
    if (!output->scanout.back.size || output->draws_cursor)
        return false;
    do_without_shadow(output);
    return picture_use_shadow(output, false, problem);
}

bool picture_open_frame(struct output *output, bool overwritten, struct problem *problem)
{
    if (!add_back_scanout(output, problem) || !add_back_shadow(output, problem))
        return false;
    output->frame_is_open = true;
    update_views(output);
    output->frame_copy.rest = overwritten ? (struct damage){0} : picture_pages(output)->back.stale;
    return true;
}

static void copy_part(const void *data, uint32_t part, struct workspace *workspace)
{
    const struct output *output = data;
    (void)workspace;
    for (size_t i = 0; i < output->frame_copy.step.count; i++)
        surface_copy(&output->frame, &output->picture,
                     box_in_part(output, &output->frame_copy.step, i, part));
}

bool picture_copy_to_frame(struct output *output)
{
    if (output->frame_copy.rest.count > 0)
        begin_step(output, &output->frame_copy,
                   output->state.shadow ? STEP_PIXELS : SLOW_STEP_PIXELS, copy_part);
    return output->frame_copy.rest.count == 0;
}

static void swap_pages(struct page_pair *pair)
{
    struct page front = pair->front;
    pair->front = pair->back;
    pair->back = front;
}

void picture_close_frame(struct output *output, const struct damage *difference)
{
    struct page_pair *drawn = picture_pages(output);
    output->frame_is_open = false;
    if (!difference) {
        drawn->back.stale = everywhere(output);
        return;
    }
    picture_stop_stream(output);
    /* The arrow stays behind on the page that leaves the screen, and the other page needs one. */
    struct box arrow = output->draws_cursor ? cursor_box(&output->display->cursor) : BOX_EMPTY;
    picture_note_stale(output, arrow);
    if (output->state.shadow && output->scanout.back.size)
        swap_pages(&output->scanout);
    swap_pages(drawn);
    drawn->front.stale.count = drawn->back.stale.count = 0;
    update_views(output);
    picture_note_change(output, difference, false);
    picture_note_stale(output, arrow);
}
