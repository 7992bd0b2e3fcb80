#include "render/readback.h"

#include "renderer_state.h"

enum {
    /* A PNG encoder takes a millisecond or two over this many pixels. */
    STEP_PIXELS = 16384,
};

static int32_t rows_in_a_step(struct box box)
{
    return STEP_PIXELS / (box.x1 - box.x0 + 1);
}

_Static_assert((int)STEP_PIXELS >= SURFACE_SIDE_LIMIT, "a step takes a row or more");

static enum step begin(struct readback *readback, struct problem *problem)
{
    struct pipeline *pipeline = &readback->renderer->pipeline;
    struct page_name name = {readback->output, false};
    struct box bounds = surface_bounds(pipeline_page(pipeline, name));
    struct box box = box_equals(readback->box, BOX_EVERYWHERE) ? bounds : readback->box;
    if (!box_equals(box_intersect(box, bounds), box)) {
        problem_set(problem, "the mode has changed, and the box is now outside the picture");
        return STEP_FAILED;
    }
    enum step step = box.y1 - box.y0 < rows_in_a_step(box)
                         ? STEP_DONE
                         : pipeline_open_snapshot(pipeline, name, box, &readback->open, problem);
    if (step == STEP_DONE) {
        readback->box = box;
        readback->y = box.y0;
        readback->has_begun = true;
    }
    return step;
}

enum step readback_step(struct readback *readback, row_reader *take_row, void *data,
                        struct problem *problem)
{
    struct pipeline *pipeline = &readback->renderer->pipeline;
    enum step step = readback->has_begun ? STEP_DONE : begin(readback, problem);
    if (step != STEP_DONE)
        return step;
    struct open_snapshot *open = readback->open;
    if (open && !pipeline_renew_snapshot(pipeline, open, problem))
        return STEP_FAILED;

    const struct surface *picture =
        pipeline_page(pipeline, (struct page_name){readback->output, false});
    struct box box = readback->box;
    uint8_t room[4 * SURFACE_SIDE_LIMIT];
    uint8_t rgb[6 * SURFACE_SIDE_LIMIT];
    for (int32_t last = min32(box.y1, readback->y + rows_in_a_step(box) - 1); readback->y <= last;
         readback->y++) {
        struct surface row =
            open ? snapshot_row(&open->snapshot, box.x0, box.x1, readback->y, room) : *picture;
        if (readback->is_deep)
            surface_read_deep_rgb(&row, box.x0, box.x1, readback->y, rgb);
        else
            surface_read_rgb(&row, box.x0, box.x1, readback->y, rgb);
        if (!take_row(data, rgb, (readback->is_deep ? 6 : 3) * (size_t)box_width(box), problem))
            return STEP_FAILED;
    }
    if (open)
        open->snapshot.needed.y0 = readback->y;
    return readback->y > box.y1 ? STEP_DONE : STEP_MORE;
}

void readback_end(struct readback *readback)
{
    pipeline_close_snapshot(&readback->renderer->pipeline, readback->open);
    readback->open = NULL;
}
