#include "update.h"

#include "base/log.h"
#include "mode.h"
#include "picture.h"

#define RETRY (SECOND / 4)
#define URGENT_STREAMING (8 * MILLISECOND)
#define NO_UPDATE ((struct update){.serial = NO_SERIAL})

static bool exists(const struct update *update)
{
    return update->serial != NO_SERIAL;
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

/* Returns whether the backend is still at it. */
static bool send(struct output *output, const struct update *update)
{
    const struct display_backend *backend = output->display->backend;
    const struct page *front = &output->scanout.front;
    struct damage damage = update->damage;
    for (size_t i = 0; i < damage.count; i++)
        damage.boxes[i] =
            surface_unrotate_box(&front->surface, output->state.rotation, damage.boxes[i]);
    if (!update->is_flip)
        return output->needs_flush && backend->flush(output, front, &damage);
    if (backend->flip(output, front, &damage))
        return true;
    update_note_flip(output, loop_now());
    return false;
}

static void schedule(struct output *output);

/*
 * Between two steps the event loop has a turn, while the display's help does the streaming. A
 * client that waits for the update would wait for all those turns too, so then the steps run
 * together.
 */
static void stream(void *data)
{
    struct output *output = data;
    struct update_queue *queue = &output->updates;
    bool is_urgent = queue->running.is_awaited || queue->running.is_flip;
    uint64_t end = loop_now() + (is_urgent ? URGENT_STREAMING : 0);
    do
        queue->is_streaming = picture_step_stream(output);
    while (queue->is_streaming && loop_now() < end);
    if (queue->is_streaming) {
        loop_arm(output->display->loop, &queue->stream_timer, 0);
    } else if (!send(output, &queue->running)) {
        queue->running = NO_UPDATE;
        update_note_progress(output->display);
        schedule(output);
    }
}

static void start(struct output *output)
{
    struct update_queue *queue = &output->updates;
    queue->running = queue->next;
    damage_join(&queue->running.damage, &queue->failed.damage);
    queue->running.is_flip |= queue->failed.is_flip;
    queue->next = NO_UPDATE;
    queue->next_flush = loop_now() + mode_period(&output->state.mode);
    loop_disarm(output->display->loop, &queue->flush_timer);
    picture_start_stream(output);
    stream(output);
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
    if (!exists(&queue->next) || exists(&queue->running))
        return;
    if (queue->next.is_flip ||
        (queue->next.is_awaited && make_way_for_frame(output, loop_now()) <= loop_now()))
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

static void add(struct output *output, const struct damage *damage)
{
    struct update *next = &output->updates.next;
    damage_join(&next->damage, damage);
    if (!exists(next))
        next->serial = output->display->next_serial;
    schedule(output);
}

static void retry(void *data)
{
    struct output *output = data;
    if (exists(&output->updates.failed) && !exists(&output->updates.running))
        add(output, &(struct damage){0});
}

void update_init(struct output *output)
{
    output->updates = (struct update_queue){.next = NO_UPDATE,
                                            .running = NO_UPDATE,
                                            .failed = NO_UPDATE,
                                            .flush_timer = {.fire = flush_is_due, .data = output},
                                            .stream_timer = {.fire = stream, .data = output},
                                            .retry_timer = {.fire = retry, .data = output}};
}

bool update_is_on_screen(const struct output *output)
{
    return output->state.active && !output->state.is_asleep &&
           !output->display->handover.is_pending;
}

void update_damage(struct output *output, const struct damage *damage, bool is_on_card)
{
    bool needs_stream = picture_note_change(output, damage, is_on_card);
    if (update_is_on_screen(output) && (output->needs_flush || needs_stream))
        add(output, damage);
}

void update_expose(struct output *output, struct box box)
{
    struct damage damage = damage_of(box_intersect(box, surface_bounds(&output->picture)));
    picture_note_stale(output, box);
    if (update_is_on_screen(output) && (output->needs_flush || output->state.shadow) &&
        damage.count > 0)
        add(output, &damage);
}

void update_flip(struct output *output, const struct damage *damage)
{
    struct update_queue *queue = &output->updates;
    queue->frame_due = 0;
    if (!update_is_on_screen(output))
        return;
    /* A flush that was still streaming has lost its page, and goes out as part of the flip. */
    if (queue->is_streaming) {
        loop_disarm(output->display->loop, &queue->stream_timer);
        damage_join(&queue->next.damage, &queue->running.damage);
        queue->next.serial = queue->running.serial;
        queue->running = NO_UPDATE;
        queue->is_streaming = false;
    }
    queue->next.is_flip = true;
    add(output, damage);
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
    output->updates.running.is_awaited = exists(&output->updates.running);
    output->updates.next.is_awaited = exists(&output->updates.next);
    schedule(output);
}

void update_finished(struct output *output, const struct problem *failure)
{
    struct update_queue *queue = &output->updates;
    if (failure && !exists(&queue->failed))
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
    loop_disarm(output->display->loop, &output->updates.stream_timer);
    loop_disarm(output->display->loop, &output->updates.retry_timer);
    picture_stop_stream(output);
    update_init(output);
    update_note_progress(output->display);
}
