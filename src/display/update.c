#include "update.h"

#include "base/log.h"
#include "mode.h"
#include "picture.h"

#define RETRY (SECOND / 4)
#define NO_UPDATE ((struct update){NO_SERIAL, BOX_EMPTY, false})

static bool exists(struct update update)
{
    return update.serial != NO_SERIAL;
}

void update_note_progress(struct display *display)
{
    if (display->listener.progressed && !display->progress_timer.armed)
        loop_arm(display->loop, &display->progress_timer, 0);
}

void update_note_flip(const struct output *output, uint64_t time)
{
    const struct display_listener *listener = &output->display->listener;
    if (listener->frame_shown)
        listener->frame_shown(listener->data, output, mode_refresh_at(&output->state, time), time);
}

static void compose(struct output *output, struct update update)
{
    struct page_pair *scanout = &output->scanout;
    if (!output->state.shadow)
        return;
    struct box behind = box_union(scanout->stale, update.damage);
    picture_compose(output, update.is_flip ? behind : update.damage);
    scanout->stale = update.is_flip ? update.damage : behind;
}

/* Returns whether the backend is still at it. */
static bool send(struct output *output, struct update update)
{
    const struct display_backend *backend = output->display->backend;
    const struct page *front = &output->scanout.front;
    struct box damage =
        surface_unrotate_box(&front->surface, output->state.rotation, update.damage);
    if (!update.is_flip)
        return output->needs_flush && backend->flush(output, front, damage);
    if (backend->flip(output, front, damage))
        return true;
    update_note_flip(output, loop_now());
    return false;
}

static void start(struct output *output)
{
    struct update_queue *queue = &output->updates;
    struct update update = queue->next;
    compose(output, update);
    update.damage = box_union(update.damage, queue->failed.damage);
    update.is_flip |= queue->failed.is_flip;
    if (send(output, update))
        queue->running = update;
    else
        update_note_progress(output->display);
    queue->next = NO_UPDATE;
    queue->is_awaited = false;
    queue->next_flush = loop_now() + mode_period(&output->state.mode);
    loop_disarm(output->display->loop, &queue->flush_timer);
}

/*
 * With a true vblank, a flush can block until the next one, and a flip behind it is then a refresh
 * late. So from the refresh before a frame is due, damage waits to go out with that frame.
 */
static uint64_t make_way_for_frame(const struct output *output, uint64_t time)
{
    uint64_t period = mode_period(&output->state.mode);
    uint64_t due = output->updates.frame_due;
    bool is_in_the_way = output->needs_flush && output->state.true_vblank && time + period >= due &&
                         time < due + 2 * period;
    return is_in_the_way ? due + 2 * period : time;
}

static void schedule(struct output *output)
{
    struct update_queue *queue = &output->updates;
    if (!exists(queue->next) || exists(queue->running))
        return;
    if (queue->next.is_flip ||
        (queue->is_awaited && make_way_for_frame(output, loop_now()) <= loop_now()))
        start(output);
    else if (!queue->flush_timer.armed)
        loop_arm(output->display->loop, &queue->flush_timer, queue->next_flush);
}

static void flush_is_due(void *data)
{
    struct output *output = data;
    uint64_t now = loop_now();
    uint64_t time = make_way_for_frame(output, now);
    if (time > now)
        loop_arm(output->display->loop, &output->updates.flush_timer, time);
    else
        start(output);
}

static void add(struct output *output, struct box damage)
{
    struct update *next = &output->updates.next;
    next->damage = box_union(next->damage, damage);
    if (!exists(*next))
        next->serial = output->display->next_serial;
    schedule(output);
}

static void retry(void *data)
{
    struct output *output = data;
    if (exists(output->updates.failed) && !exists(output->updates.running))
        add(output, BOX_EMPTY);
}

void update_init(struct output *output)
{
    output->updates = (struct update_queue){.next = NO_UPDATE,
                                            .running = NO_UPDATE,
                                            .failed = NO_UPDATE,
                                            .flush_timer = {.fire = flush_is_due, .data = output},
                                            .retry_timer = {.fire = retry, .data = output}};
}

/* The end of a handover shows whole pictures, so until then there is nothing to keep track of. */
static bool is_on_screen(const struct output *output)
{
    return output->state.active && !output->state.is_asleep &&
           !output->display->handover.is_pending;
}

void update_expose(struct output *output, struct box box)
{
    if (!is_on_screen(output) || !(output->needs_flush || output->state.shadow))
        return;
    box = box_intersect(box, surface_bounds(&output->picture));
    if (!box_is_empty(box))
        add(output, box);
}

void update_flip(struct output *output, struct box damage)
{
    output->updates.frame_due = 0;
    if (!is_on_screen(output))
        return;
    output->updates.next.is_flip = true;
    add(output, box_intersect(damage, surface_bounds(&output->picture)));
}

void update_expect_flip(struct output *output, uint64_t time)
{
    uint64_t *due = &output->updates.frame_due;
    if (time < *due || *due + 2 * mode_period(&output->state.mode) <= loop_now())
        *due = time;
}

void update_hurry(struct output *output)
{
    retry(output);
    output->updates.is_awaited = exists(output->updates.next);
    schedule(output);
}

void update_finished(struct output *output, const struct problem *failure)
{
    struct update_queue *queue = &output->updates;
    if (failure && !exists(queue->failed))
        log_line("%s", failure->message);
    if (failure) {
        queue->failure = *failure;
        loop_arm(output->display->loop, &queue->retry_timer, loop_now() + RETRY);
    }
    queue->failed = failure ? queue->running : NO_UPDATE;
    queue->running = NO_UPDATE;
    schedule(output);
    update_note_progress(output->display);
}

void update_abandon(struct output *output)
{
    loop_disarm(output->display->loop, &output->updates.flush_timer);
    loop_disarm(output->display->loop, &output->updates.retry_timer);
    update_init(output);
    update_note_progress(output->display);
}
