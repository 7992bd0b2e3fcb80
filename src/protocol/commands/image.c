/* The `image` command, from its first line to its `end`. */
#include "commands.h"

#include "../arguments.h"
#include "../call.h"

static struct image_target target_of(const struct image_body *body, const struct screen *screen)
{
    return (struct image_target){body->box, body->may_smooth,
                                 format_layouts[screen->format].red.bits > 8};
}

/* What the outputs that the pen is on ask of one picture. */
struct demand {
    const struct call *call;
    size_t outputs;
    struct image_target target;
    bool targets_differ;
};

/* Reads the rest of the line afresh for each output, as `%` depends on the output's size. */
static bool take_place(void *data, const struct screen *screen)
{
    struct demand *demand = data;
    struct call call = *demand->call;
    struct image_body *body = &call.session->image_body;
    call.screen = screen;
    if (!take_box(&call, &body->box))
        return false;
    body->may_smooth = !take_if(&call, "nearest");
    struct image_target target = target_of(body, screen);
    if (demand->outputs++ == 0)
        demand->target = target;
    demand->targets_differ |=
        !box_equals(target.box, demand->target.box) || target.is_deep != demand->target.is_deep;
    demand->target.is_deep |= target.is_deep;
    return take_end(&call);
}

bool handle_image(struct call *call)
{
    struct image_body *body = &call->session->image_body;
    struct demand demand = {.call = call};
    /* Even if this line is wrong, the lines up to `end` must not run as commands. */
    *body =
        (struct image_body){.is_open = true, .has_failed = true, .line_number = call->line_number};
    if (!need_picture(call) || !each_output(call->run, take_place, &demand))
        return false;
    words_rest(&call->words);
    struct image_account account = {call->list->image_bytes, &call->scratch->image_bytes};
    if (call->run->create_decoder && !(body->decoder = call->run->create_decoder(account)))
        return problem_out_of_memory(call->problem);
    if (body->decoder) {
        body->decoder->target = demand.target;
        body->decoder->may_shrink = !demand.targets_differ;
    }
    body->has_failed = false;
    return true;
}

static bool check_complete(const struct decoder *decoder, struct problem *problem)
{
    if (decoder->bytes_taken == 0)
        return problem_set(problem, "the picture is empty; put the file, in base64, before 'end'");
    return decoder_has_all_pixels(decoder) ||
           problem_set(problem, "the file is cut short or damaged, after %zu bytes; send all of it",
                       decoder->bytes_taken);
}

static bool draw(void *data, const struct screen *screen)
{
    const struct run *run = data;
    const struct image_body *body = &run->session->image_body;
    struct style style = {run->session->pen, run->session->output, *screen};
    struct placed_image placed;
    return check_complete(body->decoder, run->problem) &&
           image_place(body->decoder->image, target_of(body, screen), &placed, run->problem) &&
           list_set_style(run->list, &style, run->problem) &&
           list_add_image(run->list, &placed, body->line_number, run->problem);
}

enum run_end image_continue(struct run *run, struct reader *reader)
{
    struct image_body *body = &run->session->image_body;
    enum step step = image_body_read(body, reader, &run->session->code_page, run->problem);
    if (step == STEP_DONE && body->decoder && !each_output(run, draw, run))
        step = STEP_FAILED;
    if (step == STEP_FAILED)
        run->failed_line = body->line_number;
    if (!body->is_open)
        image_body_end(body);
    return step == STEP_FAILED ? RUN_FAILED : step == STEP_BLOCKED ? RUN_NEEDS_INPUT : RUN_PAUSED;
}
