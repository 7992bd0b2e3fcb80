#include "frames.h"

#define FOR_EACH_OUTPUT(index, mask)                          \
    for (size_t index = 0; (index) < OUTPUT_LIMIT; (index)++) \
        if ((mask) >> (index)&1)

static struct output *output_at(const struct frames *frames, size_t index)
{
    return display_output(frames->pipeline->display, index);
}

static struct refresh_clock clock_of(const struct frames *frames, size_t output)
{
    const struct output_state *state = output_state(output_at(frames, output));
    return (struct refresh_clock){{state->mode.refresh_numerator, state->mode.refresh_denominator},
                                  state->refresh_count,
                                  state->refresh_time};
}

bool frames_set_rate(const struct frames *frames, struct frame *frame, size_t output,
                     struct rate rate, struct problem *problem)
{
    struct rate display = clock_of(frames, output).rate;
    struct pulldown unused;
    if (rate.numerator > 0 && !pulldown_start(&unused, rate, display)) {
        return problem_set(problem,
                           "%.5g frames a second is faster than the display's %.5g Hz; lower the "
                           "rate, or choose a faster mode",
                           (double)rate.numerator / rate.denominator,
                           (double)display.numerator / display.denominator);
    }
    struct rate before = frame->pacer.source;
    bool is_same = before.numerator > 0 && (uint64_t)rate.numerator * before.denominator ==
                                               (uint64_t)before.numerator * rate.denominator;
    if (!is_same)
        frame->pacer = (struct pacer){.source = rate};
    return true;
}

/* The link that points to the frame; for NULL, the end of the queue. */
static struct frame **link_to(struct frames *frames, const struct frame *frame)
{
    struct frame **link = &frames->queue;
    while (*link != frame)
        link = &(*link)->next;
    return link;
}

void frames_enqueue(struct frames *frames, struct frame *frame, const struct list *list,
                    size_t paced_output)
{
    frame->list = list;
    frame->playback.draws_frame = true;
    /* An empty frame still takes its time, which is how a script holds a picture. */
    frame->outputs = list->outputs ? list->outputs : 1U << paced_output;
    frame->paced_output = paced_output;
    frame->next = NULL;
    *link_to(frames, NULL) = frame;
}

static void give_pages_back(struct frames *frames, struct frame *frame)
{
    playback_rewind(&frame->playback, frames->pipeline);
    FOR_EACH_OUTPUT(index, frame->has_pages ? frame->outputs : 0)
    {
        pipeline_take_frame_damage(frames->pipeline, index);
        if (output_frame(output_at(frames, index)))
            output_drop_frame(output_at(frames, index));
    }
    frame->has_pages = false;
    frames->pipeline->progressed(frames->pipeline->data);
}

void frames_remove(struct frames *frames, struct frame *frame)
{
    give_pages_back(frames, frame);
    *link_to(frames, frame) = frame->next;
}

/* When the frame's own rate lets it go. */
static uint64_t due_time(const struct frames *frames, struct frame *frame, uint64_t now)
{
    struct refresh_clock clock = clock_of(frames, frame->paced_output);
    uint64_t refresh = refresh_at(clock, now);
    uint64_t due = pacer_due(&frame->pacer, clock.rate, refresh);
    return due > refresh ? refresh_start(clock, due) : now;
}

static bool must_give_way(const struct frames *frames, const struct frame *frame, uint64_t now)
{
    bool is_older = true;
    for (struct frame *other = frames->queue; other; other = other->next) {
        is_older &= other != frame;
        if (other->outputs & frame->outputs &&
            (other->has_pages || (is_older && due_time(frames, other, now) <= now)))
            return true;
    }
    return false;
}

static enum step take_pages(struct frames *frames, struct frame *frame, struct progress *progress)
{
    uint64_t now = loop_now();
    uint64_t due = due_time(frames, frame, now);
    bool pages_are_free = true;
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        due = frames->next_flip_time[index] > due ? frames->next_flip_time[index] : due;
        pages_are_free &= output_can_begin_frame(output_at(frames, index));
    }
    due = progress->is_hurried ? now : due;
    progress->deadline = due > now ? due : FOREVER;
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        output_expect_frame(output_at(frames, index), due);
    }
    if (due > now || !pages_are_free || must_give_way(frames, frame, now))
        return STEP_BLOCKED;

    pipeline_finish(frames->pipeline);
    frame->has_pages = true;
    frame->is_prepared = false;
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        if (!output_begin_frame(output_at(frames, index), frame->list->overwritten >> index & 1,
                                progress->problem))
            return STEP_FAILED;
    }
    return STEP_MORE;
}

static void flip(struct frames *frames, struct frame *frame)
{
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        struct output *output = output_at(frames, index);
        struct damage damage = pipeline_take_frame_damage(frames->pipeline, index);
        pipeline_prepare_change(frames->pipeline, index, damage_bounds(&damage));
        output_present_frame(output, &damage);
        /* Without a true vblank a flip ends at once, so the clock holds the next one back. */
        const struct output_state *state = output_state(output);
        struct refresh_clock clock = clock_of(frames, index);
        bool flip_paces = state->true_vblank && state->active;
        frames->next_flip_time[index] =
            flip_paces ? 0 : refresh_start(clock, refresh_at(clock, loop_now()) + 1);
    }
    frames->shown++;
    frames->late +=
        pacer_advance(&frame->pacer, refresh_at(clock_of(frames, frame->paced_output), loop_now()));
}

static bool pages_are_open(const struct frames *frames, const struct frame *frame)
{
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        if (!output_frame(output_at(frames, index)))
            return false;
    }
    return true;
}

static bool prepare_pages(const struct frames *frames, const struct frame *frame)
{
    pipeline_finish(frames->pipeline);
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        if (!output_prepare_frame(output_at(frames, index)))
            return false;
    }
    return true;
}

/* Nobody waits for a flip to end, so its failure is the next frame's error. That frame still goes.
 */
static enum step check_last_flip(const struct frames *frames, const struct frame *frame,
                                 struct problem *problem)
{
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        const struct problem *failure = output_failure(output_at(frames, index));
        if (failure) {
            *problem = *failure;
            return STEP_FAILED;
        }
    }
    return STEP_DONE;
}

static enum step draw(struct frames *frames, struct frame *frame, struct problem *problem)
{
    if (!pages_are_open(frames, frame)) { /* the mode or the card changed: start again */
        give_pages_back(frames, frame);
        return STEP_MORE;
    }
    if (!frame->is_prepared) {
        frame->is_prepared = prepare_pages(frames, frame);
        return STEP_MORE;
    }
    enum step step = playback_step(&frame->playback, frame->list, frames->pipeline, problem);
    if (step != STEP_DONE)
        return step;
    step = check_last_flip(frames, frame, problem);
    flip(frames, frame);
    return step;
}

enum step frames_step(struct frames *frames, struct frame *frame, struct progress *progress)
{
    enum step step = frame->has_pages ? draw(frames, frame, progress->problem)
                                      : take_pages(frames, frame, progress);
    if (step == STEP_DONE || step == STEP_FAILED)
        frames_remove(frames, frame);
    return step;
}
