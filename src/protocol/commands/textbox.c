/*
 * The `textbox` command. Wrapping can take long, so the line runs more than once: it first asks for
 * its text to be wrapped, once for each output, and then draws the pieces as `text` would.
 */
#include "commands.h"

#include "../arguments.h"

/* All that follows the last word and one separator. */
static struct text take_verbatim(struct words *words)
{
    const char *start = words->text + words->ends[words->next - 1];
    const char *end = words->text + words->end;
    start += start < end;
    words->next = words->last;
    return (struct text){start, (size_t)(end - start)};
}

/* The box of the present output. NULL when memory runs out. */
static const struct textbox *textbox_for(const struct call *call, struct box box)
{
    struct session *session = call->session;
    struct buffer *boxes = &session->measured.textboxes;
    size_t index = session->all_outputs ? session->output : 0;
    struct box shown = box_intersect(session->pen.clip, screen_bounds(call->screen));
    struct textbox asked = {box,
                            box_intersect(box, shown),
                            session->pen.text_size,
                            session->align_x,
                            session->align_y,
                            .is_wrapped = !session->pen.font};
    if (index == buffer_length(boxes) / sizeof asked && !buffer_append(boxes, &asked, sizeof asked))
        return NULL;
    return (const struct textbox *)(const void *)buffer_data(boxes) + index;
}

static bool draw(const struct call *call, const struct textbox *textbox, struct text text)
{
    const struct session *session = call->session;
    struct style style = {session->pen, session->output, *call->screen};
    struct box box = textbox->box;
    struct point points[] = {{box.x0 * FIXED_ONE, box.y0 * FIXED_ONE},
                             {box.x1 * FIXED_ONE, box.y1 * FIXED_ONE}};
    struct shape shape = {SHAPE_FILL_RECT, points, .point_count = 2};
    style.pen.clip = box_intersect(style.pen.clip, box);
    bool is_added =
        list_set_style(call->list, &style, call->problem) &&
        (session->background.alpha == 0 ||
         list_add_shape(call->list, &shape, session->background, call->line_number, call->problem));
    for (size_t i = 0; i < textbox->piece_count && is_added; i++) {
        struct text_piece piece = textbox->pieces[i];
        points[0] = (struct point){piece.x * FIXED_ONE, piece.y * FIXED_ONE};
        shape = (struct shape){SHAPE_TEXT, points, 1, text.bytes + piece.start,
                               .text_length = piece.length};
        is_added = list_add_shape(call->list, &shape, session->pen.color, call->line_number,
                                  call->problem);
    }
    return is_added;
}

/* Reads the line afresh for each output. */
static bool run_on(void *data, const struct screen *screen)
{
    struct call call = *(const struct call *)data;
    struct box box;
    call.screen = screen;
    if (!take_box(&call, &box) || !check_text(&call))
        return false;
    struct text text = take_verbatim(&call.words);
    const struct textbox *textbox = textbox_for(&call, box);
    if (!textbox)
        return problem_out_of_memory(call.problem);
    if (textbox->piece_count > TEXT_PIECE_LIMIT)
        return problem_set(call.problem,
                           "tabs cut the text that shows into more than the limit of %d pieces; "
                           "use fewer tabs, or a larger textsize",
                           TEXT_PIECE_LIMIT);
    if (textbox->is_wrapped)
        return draw(&call, textbox, text);
    *call.request = (struct request){.kind = REQUEST_TEXT, .text = text};
    return false;
}

bool handle_textbox(struct call *call)
{
    struct list before = *call->list;
    if (!each_output(call->run, run_on, call)) {
        list_rewind(call->list, &before);
        return false;
    }
    measured_line_release(&call->session->measured);
    words_rest(&call->words);
    return true;
}
