#include "transfer.h"

#include <errno.h>
#include <poll.h>

#include "../arrow.h"
#include "../mode.h"
#include "../update.h"
#include "dumb.h"

enum {
    /* The kernel's own limit for a flip. Electronic paper takes several seconds. */
    PATIENCE_SECONDS = 10,
    SETTLE_MILLISECONDS = 1000,
};

/* A flush this slow is no upload: the panel redraws all of itself, as electronic paper does. */
#define SLOW_FLUSH (SECOND / 2)

/*
 * DirtyFB serves atomic drivers too, and some, such as qxl, take damage in no other way. Most
 * drivers of USB and SPI panels upload one box round all the clips of a call, so each clip gets its
 * own call, unless a call is slow whatever its size.
 */
static int flush(struct transfer *transfer)
{
    const struct damage *damage = &transfer->flip.damage;
    drmModeClip clips[DAMAGE_BOXES];
    int status = 0;
    for (size_t i = 0; i < damage->count; i++) {
        struct box box = damage->boxes[i];
        clips[i] = (drmModeClip){(uint16_t)box.x0, (uint16_t)box.y0, (uint16_t)(box.x1 + 1),
                                 (uint16_t)(box.y1 + 1)};
    }
    for (size_t done = 0, count; done < damage->count && status == 0; done += count) {
        uint64_t start = loop_now();
        count = transfer->has_vblank || transfer->was_slow ? damage->count - done : 1;
        status = drmModeDirtyFB(transfer->fd, transfer->flip.route.framebuffer, clips + done,
                                (uint32_t)count);
        transfer->was_slow = loop_now() - start > SLOW_FLUSH;
    }
    return status;
}

static void run(void *data)
{
    struct transfer *transfer = &((struct kms_output *)data)->transfer;
    transfer->status =
        transfer->is_flip ? transfer->api->flip(transfer->fd, &transfer->flip) : flush(transfer);
}

static void end(struct kms_output *output, const struct problem *failure)
{
    output->transfer.is_running = output->transfer.awaits_event = false;
    loop_disarm(output->base.display->loop, &output->transfer.patience);
    update_finished(&output->base, failure);
}

/* The call's return and the flip's event come in either order. */
static void end_if_complete(struct kms_output *output)
{
    const struct transfer *transfer = &output->transfer;
    if (!transfer->is_running || thread_is_busy(transfer->thread) || transfer->awaits_event)
        return;
    /* EACCES and ENODEV mean that the console or card has gone. Its return shows everything. */
    if (transfer->status == 0 || transfer->status == -EACCES || transfer->status == -ENODEV) {
        end(output, NULL);
        return;
    }
    struct problem failure;
    problem_set(&failure, "%s cannot show the picture: the driver refused a %s: %s; see dmesg",
                output->name.text, transfer->is_frame ? "flip" : "flush",
                strerror(-transfer->status));
    end(output, &failure);
}

static void call_returned(void *data)
{
    struct kms_output *output = data;
    struct transfer *transfer = &output->transfer;
    if (transfer->is_frame && transfer->status == 0 && !transfer->flip.event_follows)
        update_note_flip(&output->base, loop_now());
    transfer->awaits_event &= transfer->flip.event_follows;
    end_if_complete(output);
}

static void give_up(void *data)
{
    struct kms_output *output = data;
    struct problem failure;
    problem_set(&failure,
                "%s may not show the picture: the driver gave no answer in %d seconds; see dmesg",
                output->name.text, PATIENCE_SECONDS);
    end(output, &failure);
}

bool transfer_init(struct kms_output *output)
{
    output->transfer = (struct transfer){
        .thread = thread_create(output->base.display->loop, run, call_returned, output),
        .patience = {.fire = give_up, .data = output}};
    return output->transfer.thread != NULL;
}

void transfer_finish(struct kms_output *output)
{
    loop_disarm(output->base.display->loop, &output->transfer.patience);
    thread_destroy(output->transfer.thread);
}

static bool start(struct kms_output *output, const struct page *page, const struct damage *damage,
                  bool is_frame)
{
    struct transfer *transfer = &output->transfer;
    struct loop *loop = output->base.display->loop;
    /* The call that we gave up on has still not returned. */
    if (thread_is_busy(transfer->thread)) {
        loop_arm(loop, &transfer->patience, 0);
        return true;
    }
    transfer->fd = output->kms->card.node.fd;
    transfer->has_vblank = output->base.state.true_vblank;
    transfer->api = output->kms->card.api;
    transfer->is_frame = is_frame;
    transfer->is_flip = transfer->awaits_event = is_frame || output->flushes_by_flip;
    /* To the kernel, no damage would mean the whole screen. */
    transfer->flip = (struct flip){
        output->route, damage->count ? *damage : damage_of((struct box){0}), output, false};
    transfer->flip.route.framebuffer = page->framebuffer;
    transfer->is_running = true;
    loop_arm(loop, &transfer->patience, loop_now() + PATIENCE_SECONDS * SECOND);
    thread_start(transfer->thread);
    return true;
}

bool transfer_flush(struct output *base, const struct page *page, const struct damage *damage)
{
    return start((struct kms_output *)base, page, damage, false);
}

bool transfer_flip(struct output *base, const struct page *page, const struct damage *damage)
{
    return start((struct kms_output *)base, page, damage, true);
}

static void flipped(int fd, unsigned sequence, unsigned seconds, unsigned microseconds, void *data)
{
    struct kms_output *output = data;
    uint64_t time = seconds * SECOND + microseconds * UINT64_C(1000);
    (void)fd, (void)sequence;
    if (!output->transfer.awaits_event)
        return;
    if (output->base.state.true_vblank)
        mode_note_refresh(&output->base.state, time);
    if (output->transfer.is_frame)
        update_note_flip(&output->base, time);
    output->transfer.awaits_event = false;
    end_if_complete(output);
}

void transfer_read_events(int fd)
{
    drmEventContext context = {.version = 2, .page_flip_handler = flipped};
    drmHandleEvent(fd, &context);
}

void transfer_settle(struct kms_output *output)
{
    struct transfer *transfer = &output->transfer;
    struct pollfd card = {.fd = transfer->fd, .events = POLLIN};
    thread_finish(transfer->thread);
    loop_disarm(output->base.display->loop, &transfer->patience);
    transfer->is_running = false;
    transfer->awaits_event &= transfer->flip.event_follows;
    while (transfer->awaits_event && poll(&card, 1, SETTLE_MILLISECONDS) > 0 &&
           card.revents == POLLIN)
        transfer_read_events(card.fd);
    transfer->awaits_event = false;
}

void transfer_interrupt(struct kms_output *output)
{
    transfer_settle(output);
    cursor_plane_settle(output->kms);
    update_abandon(&output->base);
}

enum {
    USUAL_SIDE = 64,
};

/* On a thread, as a move waits for the locks that a blocking flush holds. */
static void run_move(void *data)
{
    const struct cursor_position *to = &((struct cursor_mover *)data)->running;
    drmModeMoveCursor(to->fd, to->crtc, to->x, to->y);
}

static void start_next_move(void *data)
{
    struct cursor_mover *mover = data;
    if (!mover->next.crtc || thread_is_busy(mover->thread))
        return;
    mover->running = mover->next;
    mover->next.crtc = 0;
    thread_start(mover->thread);
}

bool cursor_plane_init(struct kms_display *kms)
{
    struct cursor_mover *mover = &kms->cursor_mover;
    mover->thread = thread_create(kms->base.loop, run_move, start_next_move, mover);
    return mover->thread != NULL;
}

void cursor_plane_settle(struct kms_display *kms)
{
    thread_finish(kms->cursor_mover.thread);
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
