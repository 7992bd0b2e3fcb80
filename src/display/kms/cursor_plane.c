#include "cursor_plane.h"

#include "../arrow.h"
#include "dumb.h"

enum {
    USUAL_SIDE = 64,
};

/* On a thread, as it waits for the locks of a flush that is blocking. */
static void run_move(void *data)
{
    const struct cursor_position *to = &((struct cursor_mover *)data)->running;
    drmModeMoveCursor(to->fd, to->crtc, to->x, to->y);
}

static void start_next_move(void *data)
{
    struct cursor_mover *mover = data;
    if (!mover->next.crtc || worker_is_busy(mover->worker))
        return;
    mover->running = mover->next;
    mover->next.crtc = 0;
    worker_start(mover->worker);
}

bool cursor_plane_init(struct kms_display *kms)
{
    struct cursor_mover *mover = &kms->cursor_mover;
    mover->worker = worker_create(kms->base.loop, run_move, start_next_move, mover);
    return mover->worker != NULL;
}

void cursor_plane_settle(struct kms_display *kms)
{
    worker_finish(kms->cursor_mover.worker);
    kms->cursor_mover.next.crtc = 0;
}

void cursor_plane_move(struct output *base, int32_t x, int32_t y)
{
    struct kms_output *output = (struct kms_output *)base;
    struct cursor_mover *mover = &output->kms->cursor_mover;
    mover->next = (struct cursor_position){output->kms->card.node.fd, output->route.crtc, x, y};
    start_next_move(mover);
}

static int32_t side(int fd, uint64_t capability)
{
    uint64_t pixels = 0;
    return drmGetCap(fd, capability, &pixels) == 0 && pixels ? (int32_t)pixels : USUAL_SIDE;
}

static bool prepare(struct kms_output *output, int fd)
{
    if (!output->cursor.size &&
        !dumb_create(fd, side(fd, DRM_CAP_CURSOR_WIDTH), side(fd, DRM_CAP_CURSOR_HEIGHT),
                     FORMAT_ARGB8888, &output->cursor))
        return false;
    struct surface square = output->cursor.surface;
    if (min32(square.width, square.height) < ARROW_SIDE)
        return false;
    const uint32_t transparent = 0;
    surface_fill(&square, BOX_EVERYWHERE, transparent);
    square.width = square.height = ARROW_SIDE;
    square = surface_rotated(&square, output->base.state.rotation);
    arrow_paint(&square, 0, 0);
    return true;
}

bool cursor_plane_show(struct output *base, bool visible)
{
    struct kms_output *output = (struct kms_output *)base;
    int fd = output->kms->card.node.fd;
    const struct page *cursor = &output->cursor;
    if (!visible)
        return drmModeSetCursor(fd, output->route.crtc, 0, 0, 0) == 0;
    return prepare(output, fd) &&
           drmModeSetCursor(fd, output->route.crtc, cursor->handle, (uint32_t)cursor->surface.width,
                            (uint32_t)cursor->surface.height) == 0;
}
