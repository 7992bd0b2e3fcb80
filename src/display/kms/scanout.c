/* Puts an output's pages and cursor on its CRTC. */
#include "display/kms_state.h"

#include <errno.h>
#include <poll.h>

#include "display/dumb.h"

enum {
    FLIP_PATIENCE_MILLISECONDS = 1000,
    USUAL_CURSOR_SIDE = 64,
};

static struct kms_output *kms_output(struct output *base)
{
    return (struct kms_output *)base;
}

bool scanout_create_page(struct output *base, const struct layout *layout, struct page *page,
                         struct problem *problem)
{
    const struct kms_output *output = kms_output(base);
    int fd = output->route.fd;
    if (dumb_create(fd, layout->mode.width, layout->mode.height, layout->format, page) &&
        dumb_add_framebuffer(fd, page))
        return true;
    dumb_destroy(fd, page);
    return problem_set(problem, "%s gives no %dx%d buffer in %s: %s; try another mode or format",
                       output->kms->card.path, layout->mode.width, layout->mode.height,
                       format_layouts[layout->format].name, strerror(errno));
}

void scanout_destroy_page(struct output *base, struct page *page)
{
    dumb_destroy(kms_output(base)->route.fd, page);
}

void scanout_job_done(void *data)
{
    struct kms_output *output = data;
    output->awaits_flip = false;
    if (!output->is_settling)
        output_finished(&output->base);
}

static void flipped(int fd, unsigned sequence, unsigned seconds, unsigned microseconds, void *data)
{
    struct kms_output *output = data;
    (void)fd, (void)sequence;
    if (!output->awaits_flip)
        return;
    if (output->base.state.true_vblank)
        output_note_refresh(&output->base, seconds * SECOND + microseconds * UINT64_C(1000));
    scanout_job_done(output);
}

void scanout_read_events(int fd)
{
    drmEventContext context = {.version = 2, .page_flip_handler = flipped};
    drmHandleEvent(fd, &context);
}

void scanout_settle(struct kms_output *output)
{
    struct pollfd card = {.fd = output->route.fd, .events = POLLIN};
    if (worker_drain(output->worker))
        output->awaits_flip = false;
    output->is_settling = true;
    while (output->awaits_flip && poll(&card, 1, FLIP_PATIENCE_MILLISECONDS) > 0 &&
           card.revents == POLLIN)
        scanout_read_events(card.fd);
    output->is_settling = output->awaits_flip = false;
}

static bool has_true_vblank(const struct kms_output *output)
{
    drmVBlank query = {.request.type =
                           (drmVBlankSeqType)(DRM_VBLANK_RELATIVE |
                                              output->crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT)};
    return drmWaitVBlank(output->route.fd, &query) == 0;
}

/* The console may have had the hardware turn its picture. Ours is drawn turned. */
static void undo_plane_rotation(const struct kms_output *output)
{
    int fd = output->route.fd;
    struct property rotation =
        property_find(fd, output->plane.id, DRM_MODE_OBJECT_PLANE, "rotation");
    if (rotation.id && rotation.value != DRM_MODE_ROTATE_0) {
        drmModeObjectSetProperty(fd, output->plane.id, DRM_MODE_OBJECT_PLANE, rotation.id,
                                 DRM_MODE_ROTATE_0);
    }
}

bool scanout_show(struct output *base, const struct page *page, struct problem *problem)
{
    struct kms_output *output = kms_output(base);
    const struct route *route = &output->route;
    if (!route->crtc || !seat_is_active(output->kms->seat))
        return true;
    scanout_settle(output);
    undo_plane_rotation(output);
    int status = route_show(*route, page->framebuffer);
    if (status != 0) {
        return problem_set(problem, "%s refuses %dx%d in %s: %s; try another mode or format",
                           output->name.text, route->mode.hdisplay, route->mode.vdisplay,
                           format_layouts[page->surface.format].name, strerror(-status));
    }
    drmModeSetCursor(route->fd, route->crtc, 0, 0, 0);
    base->needs_flush = drmModeDirtyFB(route->fd, page->framebuffer, NULL, 0) != -ENOSYS;
    base->state.true_vblank = has_true_vblank(output);
    return true;
}

static bool submit(struct kms_output *output, const struct page *page, bool is_flip, struct box box)
{
    output->awaits_flip = is_flip;
    worker_submit(output->worker,
                  &(struct job){output->route, page->framebuffer, is_flip, box, output});
    return true;
}

bool scanout_flush(struct output *base, const struct page *page, struct box box)
{
    return submit(kms_output(base), page, false, box);
}

bool scanout_flip(struct output *base, const struct page *page)
{
    return submit(kms_output(base), page, true, BOX_EMPTY);
}

static int32_t cursor_side(int fd, uint64_t capability)
{
    uint64_t side = 0;
    return drmGetCap(fd, capability, &side) == 0 && side ? (int32_t)side : USUAL_CURSOR_SIDE;
}

static bool prepare_cursor(struct kms_output *output)
{
    int fd = output->route.fd;
    if (!output->cursor.size &&
        !dumb_create(fd, cursor_side(fd, DRM_CAP_CURSOR_WIDTH),
                     cursor_side(fd, DRM_CAP_CURSOR_HEIGHT), FORMAT_XRGB8888, &output->cursor))
        return false;
    struct surface square = output->cursor.surface;
    if (min32(square.width, square.height) < CURSOR_SIDE)
        return false;
    square.width = square.height = CURSOR_SIDE;
    square = surface_rotated(&square, output->base.state.rotation);
    surface_fill(&square, BOX_EVERYWHERE, 0);
    /* A cursor's top byte is alpha. */
    cursor_paint(&square, 0, 0, 0xffffffff, 0xff000000);
    return true;
}

bool scanout_show_cursor(struct output *base, bool visible)
{
    struct kms_output *output = kms_output(base);
    const struct route *route = &output->route;
    const struct page *cursor = &output->cursor;
    if (!visible)
        return drmModeSetCursor(route->fd, route->crtc, 0, 0, 0) == 0;
    return prepare_cursor(output) &&
           drmModeSetCursor(route->fd, route->crtc, cursor->handle, (uint32_t)cursor->surface.width,
                            (uint32_t)cursor->surface.height) == 0;
}

void scanout_move_cursor(struct output *base, int32_t x, int32_t y)
{
    struct kms_output *output = kms_output(base);
    worker_move_cursor(output->worker, &output->route, x, y);
}
