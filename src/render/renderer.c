#include "render/renderer.h"

#include <stdlib.h>

#include "renderer_state.h"

struct renderer *renderer_create(struct display *display, size_t worker_count,
                                 void (*progressed)(void *data), void *data)
{
    struct renderer *renderer = malloc(sizeof *renderer);
    if (!renderer)
        return NULL;
    *renderer =
        (struct renderer){.pipeline = {.display = display, .progressed = progressed, .data = data},
                          .frames = {.pipeline = &renderer->pipeline}};
    if (pipeline_init(&renderer->pipeline,
                      worker_count == WORKERS_AUTOMATIC ? workers_wanted() : worker_count))
        return renderer;
    free(renderer);
    return NULL;
}

void renderer_destroy(struct renderer *renderer)
{
    pipeline_release(&renderer->pipeline);
    free(renderer);
}

bool renderer_draw_some(struct renderer *renderer)
{
    return pipeline_draw_some(&renderer->pipeline);
}

uint64_t renderer_finish(struct renderer *renderer)
{
    pipeline_finish(&renderer->pipeline);
    uint64_t nanoseconds = renderer->pipeline.nanoseconds;
    renderer->pipeline.nanoseconds = 0;
    return nanoseconds;
}

struct screen renderer_screen(const struct renderer *renderer, size_t output)
{
    const struct surface *picture =
        output_picture(display_output(renderer->pipeline.display, output));
    return (struct screen){picture->width, picture->height, picture->format};
}

struct color renderer_get(struct renderer *renderer, size_t output, int32_t x, int32_t y)
{
    const struct surface *picture =
        pipeline_page(&renderer->pipeline, (struct page_name){output, false});
    return pixel_unpack(picture->format, surface_get(picture, x, y));
}

static void blacken(void *data, const struct surface *surface)
{
    (void)data;
    surface_fill(surface, BOX_EVERYWHERE, pixel_pack(surface->format, color_from_rgb(0)));
}

void renderer_clear(struct renderer *renderer)
{
    for (size_t output = 0; output < display_output_count(renderer->pipeline.display); output++) {
        frames_end_head_start(&renderer->frames, 1U << output);
        pipeline_spare_picture(&renderer->pipeline, output);
        pipeline_paint(&renderer->pipeline, (struct page_name){output, false},
                       (struct painting){blacken, .box = BOX_EVERYWHERE});
    }
}

enum step renderer_set_mode(struct renderer *renderer, size_t output, struct mode_request request,
                            struct problem *problem)
{
    struct pipeline *pipeline = &renderer->pipeline;
    pipeline_finish(pipeline);
    enum step step =
        pipeline_spare_box(pipeline, (struct page_name){output, false}, BOX_EVERYWHERE);
    if (step != STEP_DONE)
        return step;
    return output_set_mode(display_output(pipeline->display, output), request, problem)
               ? STEP_DONE
               : STEP_FAILED;
}

bool renderer_show_cursor(struct renderer *renderer, bool visible, struct problem *problem)
{
    pipeline_finish(&renderer->pipeline);
    return display_show_cursor(renderer->pipeline.display, visible, problem);
}

uint64_t renderer_sync(struct renderer *renderer)
{
    pipeline_finish(&renderer->pipeline);
    return display_sync(renderer->pipeline.display);
}

struct frame_counts renderer_frame_counts(const struct renderer *renderer)
{
    return (struct frame_counts){renderer->frames.shown, renderer->frames.late};
}
