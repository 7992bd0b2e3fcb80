#include "render/context.h"

#include <stdlib.h>

#include "renderer_state.h"

enum {
    /* A held list gets a step of early drawing each time that it grows by so many bytes. */
    EARLY_STEP_BYTES = 8 * 1024,
};

enum state {
    DIRECT,
    HOLDING,
    PRESENTING,
};

struct context {
    struct renderer *renderer;
    enum state state;
    struct list list;
    struct playback playback; /* of direct drawing */
    struct frame frame;
    size_t next_early_step; /* as a length of the held list */
};

struct context *context_create(struct renderer *renderer)
{
    struct context *context = calloc(1, sizeof *context);
    if (context)
        context->renderer = renderer;
    return context;
}

void context_destroy(struct context *context)
{
    if (context->state != DIRECT)
        frames_remove(&context->renderer->frames, &context->frame);
    playback_rewind(&context->playback, &context->renderer->pipeline);
    list_release(&context->list);
    free(context);
}

struct list *context_list(struct context *context)
{
    return &context->list;
}

bool context_has_work(const struct context *context)
{
    if (context->state == HOLDING)
        return context->list.items.end >= context->next_early_step;
    return context->state == PRESENTING || !list_is_empty(&context->list);
}

enum step context_step(struct context *context, struct progress *progress)
{
    struct renderer *renderer = context->renderer;
    if (context->state == PRESENTING) {
        enum step step = frames_step(&renderer->frames, &context->frame, progress);
        if (step == STEP_DONE || step == STEP_FAILED) {
            list_release(&context->list);
            context->state = DIRECT;
        }
        return step;
    }
    if (context->state == HOLDING) {
        frames_draw_early(&renderer->frames, &context->frame, &context->list);
        context->next_early_step = context->list.items.end + EARLY_STEP_BYTES;
        return STEP_DONE;
    }
    frames_end_head_start(&renderer->frames, context->list.outputs);
    enum step step =
        playback_step(&context->playback, &context->list, &renderer->pipeline, progress->problem);
    progress->line_number = context->playback.line_number;
    if (step == STEP_DONE) {
        playback_rewind(&context->playback, &renderer->pipeline);
        list_clear(&context->list);
    }
    return step;
}

void context_shrink(struct context *context)
{
    if (context->state == DIRECT && list_is_empty(&context->list))
        list_release(&context->list);
}

void context_open_frame(struct context *context)
{
    list_release(&context->list);
    context->list.frame_bytes = &context->renderer->frame_bytes;
    context->state = HOLDING;
    context->next_early_step = EARLY_STEP_BYTES;
}

void context_present(struct context *context, size_t output)
{
    frames_enqueue(&context->renderer->frames, &context->frame, &context->list, output);
    context->state = PRESENTING;
}

bool context_set_rate(struct context *context, size_t output, struct rate rate,
                      struct problem *problem)
{
    return frames_set_rate(&context->renderer->frames, &context->frame, output, rate, problem);
}
