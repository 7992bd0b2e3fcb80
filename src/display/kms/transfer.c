#include "transfer.h"

#include <errno.h>
#include <poll.h>

#include "../mode.h"
#include "../update.h"
#include "cursor_plane.h"

enum {
    /* The kernel's own limit for a flip. Electronic paper takes several seconds. */
    PATIENCE_SECONDS = 10,
    SETTLE_MILLISECONDS = 1000,
};

/* Longer than any upload, so the panel must redraw all of itself at each call, as paper does. */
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
    if (!transfer->is_running || worker_is_busy(transfer->worker) || transfer->awaits_event)
        return;
    /* These mean that the console or the card has just gone. All is shown when it returns. */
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
        .worker = worker_create(output->base.display->loop, run, call_returned, output),
        .patience = {.fire = give_up, .data = output}};
    return output->transfer.worker != NULL;
}

void transfer_finish(struct kms_output *output)
{
    loop_disarm(output->base.display->loop, &output->transfer.patience);
    worker_destroy(output->transfer.worker);
}

static bool start(struct kms_output *output, const struct page *page, const struct damage *damage,
                  bool is_frame)
{
    struct transfer *transfer = &output->transfer;
    struct loop *loop = output->base.display->loop;
    /* The call that we gave up on has still not returned. */
    if (worker_is_busy(transfer->worker)) {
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
    worker_start(transfer->worker);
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
    worker_finish(transfer->worker);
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
