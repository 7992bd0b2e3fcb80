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

/* The link that points to the frame, or else the end of the queue. */
static struct frame **link_to(struct frames *frames, const struct frame *frame)
{
    struct frame **link = &frames->queue;
    while (*link && *link != frame)
        link = &(*link)->next;
    return link;
}

static void give_pages_back(struct frames *frames, struct frame *frame)
{
    playback_rewind(&frame->playback, frames->pipeline);
    FOR_EACH_OUTPUT(index, frame->has_pages || frame == frames->early ? frame->outputs : 0)
    {
        pipeline_take_frame_damage(frames->pipeline, index);
        output_drop_frame(output_at(frames, index));
    }
    frame->has_pages = false;
    frames->early = frame == frames->early ? NULL : frames->early;
    frames->pipeline->progressed(frames->pipeline->data);
}

void frames_end_head_start(struct frames *frames, uint32_t outputs)
{
    if (frames->early && frames->early->outputs & outputs)
        give_pages_back(frames, frames->early);
}

void frames_enqueue(struct frames *frames, struct frame *frame, const struct list *list,
                    size_t paced_output)
{
    if (frame == frames->early && frame->outputs != list->outputs)
        give_pages_back(frames, frame);
    frame->list = list;
    frame->playback.draws_frame = true;
    frame->playback.is_early = false;
    /* An empty frame still takes its time, which is how a script holds a picture. */
    frame->outputs = list->outputs ? list->outputs : 1U << paced_output;
    frame->paced_output = paced_output;
    frame->next = NULL;
    *link_to(frames, NULL) = frame;
}

void frames_remove(struct frames *frames, struct frame *frame)
{
    struct frame **link = link_to(frames, frame);
    give_pages_back(frames, frame);
    frame->had_head_start = false;
    if (*link)
        *link = frame->next;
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

static bool pages_are_open(const struct frames *frames, const struct frame *frame)
{
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        if (!output_frame(output_at(frames, index)))
            return false;
    }
    return true;
}

static bool pages_are_free(const struct frames *frames, uint32_t outputs)
{
    FOR_EACH_OUTPUT(index, outputs)
    {
        if (!output_can_begin_frame(output_at(frames, index)))
            return false;
    }
    return true;
}

static bool open_pages(struct frames *frames, struct frame *frame, struct problem *problem)
{
    pipeline_finish(frames->pipeline);
    frame->is_prepared = false;
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        if (!output_begin_frame(output_at(frames, index), frame->list->overwritten >> index & 1,
                                problem))
            return false;
    }
    return true;
}

static enum step take_pages(struct frames *frames, struct frame *frame, struct progress *progress)
{
    uint64_t now = loop_now();
    uint64_t due = due_time(frames, frame, now);
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        due = frames->next_flip_time[index] > due ? frames->next_flip_time[index] : due;
    }
    due = progress->is_hurried ? now : due;
    progress->deadline = due > now ? due : FOREVER;
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        output_expect_frame(output_at(frames, index), due);
    }
    if (due > now || must_give_way(frames, frame, now))
        return STEP_BLOCKED;
    if (frame == frames->early) {
        frames->early = NULL;
        frame->has_pages = true;
        return STEP_MORE;
    }
    frames_end_head_start(frames, frame->outputs);
    frame->has_pages = pages_are_free(frames, frame->outputs);
    return !frame->has_pages                              ? STEP_BLOCKED
           : open_pages(frames, frame, progress->problem) ? STEP_MORE
                                                          : STEP_FAILED;
}

/* The flip changes the picture wherever the frame has drawn. */
static enum step spare_readers(const struct frames *frames, const struct frame *frame)
{
    enum step step = STEP_DONE;
    pipeline_finish(frames->pipeline);
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        const struct damage *damage = &frames->pipeline->frame_damage[index];
        for (size_t i = 0; i < damage->count && step == STEP_DONE; i++)
            step = pipeline_spare_box(frames->pipeline, (struct page_name){index, false},
                                      damage->boxes[i]);
    }
    return step;
}

static void flip(struct frames *frames, struct frame *frame)
{
    FOR_EACH_OUTPUT(index, frame->outputs)
    {
        struct output *output = output_at(frames, index);
        struct damage damage = pipeline_take_frame_damage(frames->pipeline, index);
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

void frames_draw_early(struct frames *frames, struct frame *frame, const struct list *list)
{
    /* Whatever fails now is tried again after `present`, which can report it. */
    struct problem ignored;
    bool is_well = true;
    if (!frame->had_head_start && !frames->early && !frames->queue && list->outputs &&
        pages_are_free(frames, list->outputs)) {
        frames->early = frame;
        frame->list = list;
        frame->outputs = list->outputs;
        frame->had_head_start = frame->playback.draws_frame = frame->playback.is_early = true;
        is_well = open_pages(frames, frame, &ignored);
    }
    if (frame != frames->early)
        return;
    if (!is_well || frame->outputs != list->outputs || !pages_are_open(frames, frame))
        give_pages_back(frames, frame);
    else if (!frame->is_prepared)
        frame->is_prepared = prepare_pages(frames, frame);
    else
        playback_step(&frame->playback, list, frames->pipeline, &ignored);
}

/* Nobody waits for a flip, so its failure is the next frame's error. That frame is still shown. */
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
    step = step == STEP_DONE ? spare_readers(frames, frame) : step;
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
