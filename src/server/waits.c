#include "waits.h"

#include "protocol/text.h"

static enum step answer(struct outbox *outbox, const char *line, struct progress *progress)
{
    return outbox_add_answer(outbox, text_of(line)) || problem_out_of_memory(progress->problem)
               ? STEP_DONE
               : STEP_FAILED;
}

static enum step step_until(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    (void)outbox;
    progress->deadline = wait->number;
    return progress->is_hurried || loop_now() >= wait->number ? STEP_DONE : STEP_BLOCKED;
}

struct wait wait_until(uint64_t time)
{
    return (struct wait){.step = step_until, .only_passes_time = true, .number = time};
}

static enum step step_input(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    if (step_until(wait, outbox, progress) == STEP_BLOCKED)
        return STEP_BLOCKED;
    /* Any word could be typed, but a typed line is never empty. */
    return answer(outbox, wait->awaited == NEWS_TEXT ? "ok\n" : "ok timeout\n", progress);
}

struct wait wait_for_input(unsigned kinds, uint64_t time)
{
    return (struct wait){
        .step = step_input, .awaited = kinds, .only_passes_time = true, .number = time};
}

static enum step step_drawing(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    (void)outbox;
    return context_step(wait->object, progress);
}

struct wait wait_for_drawing(struct context *context)
{
    return (struct wait){.step = step_drawing, .awaited = NEWS_PROGRESS, .object = context};
}

static enum step step_sync(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    if (!display_is_synced(wait->object, wait->number))
        return STEP_BLOCKED;
    const struct problem *failure = display_failure(wait->object);
    if (!failure)
        return answer(outbox, "ok\n", progress);
    *progress->problem = *failure;
    return STEP_FAILED;
}

struct wait wait_for_sync(struct display *display, uint64_t serial)
{
    return (struct wait){
        .step = step_sync, .awaited = NEWS_PROGRESS, .object = display, .number = serial};
}

static enum step step_monitor(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    (void)outbox, (void)progress;
    return display_output_count(wait->object) > 0 ? STEP_DONE : STEP_BLOCKED;
}

struct wait wait_for_monitor(struct display *display)
{
    return (struct wait){.step = step_monitor, .awaited = NEWS_PROGRESS, .object = display};
}

static enum step step_reader(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    enum reply_kind kind = (enum reply_kind)wait->number;
    if (outbox_flush(outbox))
        return STEP_MORE;
    if (outbox_takes(outbox, kind))
        return STEP_DONE;
    if (kind == REPLY_ERROR)
        progress->deadline = outbox_patience_end(outbox);
    return loop_now() >= progress->deadline ? STEP_DONE : STEP_BLOCKED;
}

struct wait wait_for_reader(enum reply_kind kind)
{
    return (struct wait){.step = step_reader, .number = kind};
}
