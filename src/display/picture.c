#include "picture.h"

#include "arrow.h"

enum {
    COPY_STEP_PIXELS = 128 * 1024,
};

static bool create_shadow_page(const struct output_config *config, struct page *page,
                               struct problem *problem)
{
    return page_create_in_memory(config->mode.width, config->mode.height, config->format, page,
                                 problem);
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
    free_shadow(&output->shadow);
    free_scanout(output, &output->scanout);
}

/* The page as the user sees it. */
static struct surface view_of(const struct output *output, const struct page *page)
{
    return surface_rotated(&page->surface, output->state.rotation);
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
}

static struct output_config present_config(const struct output *output)
{
    return (struct output_config){output->state.mode, output->picture.format,
                                  output->state.rotation};
}

static void copy_picture(const struct output *output, const struct page *to, enum rotation rotation)
{
    struct surface view = surface_rotated(&to->surface, rotation);
    if (to->size && output->picture.origin)
        surface_copy(&view, &output->picture, BOX_EVERYWHERE);
}

bool picture_rebuild(struct output *output, const struct output_config *config, bool keep_pixels,
                     struct problem *problem)
{
    const struct display *display = output->display;
    struct page_pair scanout = {.stale = BOX_EVERYWHERE};
    struct page_pair shadow = scanout;
    if (!display->backend->create_page(output, config, &scanout.front, problem) ||
        (display->options.shadow && !create_shadow_page(config, &shadow.front, problem)) ||
        !display->backend->accept_page(output, &scanout.front, problem)) {
        free_shadow(&shadow);
        free_scanout(output, &scanout);
        return false;
    }
    if (keep_pixels) {
        copy_picture(output, &scanout.front, config->rotation);
        copy_picture(output, &shadow.front, config->rotation);
    }
    picture_free(output);
    output->scanout = scanout;
    output->shadow = shadow;
    output->has_card = true;
    output->frame_is_open = false;
    output->state.mode = config->mode;
    output->state.rotation = config->rotation;
    update_views(output);
    return true;
}

static void copy_pair(const struct output *output, struct page_pair *to, struct page_pair *from)
{
    surface_copy(&to->front.surface, &from->front.surface, BOX_EVERYWHERE);
    if (output->frame_is_open)
        surface_copy(&to->back.surface, &from->back.surface, BOX_EVERYWHERE);
    to->stale = from->stale = BOX_EVERYWHERE;
}

static bool enter_shadow(struct output *output, struct problem *problem)
{
    struct output_config config = present_config(output);
    if (!create_shadow_page(&config, &output->shadow.front, problem) ||
        (output->frame_is_open && !create_shadow_page(&config, &output->shadow.back, problem))) {
        free_shadow(&output->shadow);
        return false;
    }
    copy_pair(output, &output->shadow, &output->scanout);
    return true;
}

bool picture_use_shadow(struct output *output, bool shadow, struct problem *problem)
{
    shadow = shadow || output->display->options.shadow || output->draws_cursor || !output->has_card;
    if (shadow == output->state.shadow)
        return true;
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
    if (!picture_use_shadow(output, true, problem))
        return false;
    free_scanout(output, &output->scanout);
    output->has_card = false;
    return true;
}

void picture_compose(struct output *output, struct box box)
{
    if (!output->state.shadow)
        return;
    struct surface view = view_of(output, &output->scanout.front);
    surface_copy(&view, &output->picture, box);
    if (output->draws_cursor)
        arrow_paint(&view, output->display->cursor.x, output->display->cursor.y);
}

static bool add_back_pages(struct output *output, struct problem *problem)
{
    struct output_config config = present_config(output);
    if (output->has_card && !output->scanout.back.size &&
        !output->display->backend->create_page(output, &config, &output->scanout.back, problem))
        return false;
    return !output->state.shadow || output->shadow.back.size ||
           create_shadow_page(&config, &output->shadow.back, problem);
}

bool picture_open_frame(struct output *output, bool overwritten, struct problem *problem)
{
    if (!add_back_pages(output, problem))
        return false;
    output->frame_is_open = true;
    update_views(output);
    output->uncopied =
        overwritten ? BOX_EMPTY
                    : box_intersect(picture_pages(output)->stale, surface_bounds(&output->frame));
    return true;
}

bool picture_copy_to_frame(struct output *output)
{
    struct box *left = &output->uncopied;
    struct box strip = *left;
    if (box_is_empty(strip))
        return true;
    /* Along the rows of memory. */
    if (surface_is_sideways(&output->frame)) {
        left->x0 += 1 + COPY_STEP_PIXELS / box_height(strip);
        strip.x1 = min32(strip.x1, left->x0 - 1);
    } else {
        left->y0 += 1 + COPY_STEP_PIXELS / box_width(strip);
        strip.y1 = min32(strip.y1, left->y0 - 1);
    }
    surface_copy(&output->frame, &output->picture, strip);
    return box_is_empty(*left);
}

static void swap_pages(struct page_pair *pair)
{
    struct page front = pair->front;
    pair->front = pair->back;
    pair->back = front;
}

void picture_close_frame(struct output *output, bool swap, struct box difference)
{
    if (swap) {
        swap_pages(&output->scanout);
        swap_pages(&output->shadow);
    }
    output->frame_is_open = false;
    picture_pages(output)->stale = difference;
    update_views(output);
}
