/* The commands that set and measure text, and where a line of text goes. */
#include "commands.h"

#include <inttypes.h>

#include "../arguments.h"
#include "../reading/encoding.h"
#include "raster/font.h"

bool handle_align(struct call *call)
{
    static const char *const across[] = {
        [ALIGN_LEFT] = "left", [ALIGN_CENTER] = "center", [ALIGN_RIGHT] = "right"};
    static const char *const down[] = {[ALIGN_TOP] = "top",
                                       [ALIGN_MIDDLE] = "middle",
                                       [ALIGN_BASELINE] = "baseline",
                                       [ALIGN_BOTTOM] = "bottom"};
    size_t x = ALIGN_CENTER;
    size_t y = ALIGN_TOP;
    bool taken = (take_if(call, "centre") || take_choice(call, across, ARRAY_LENGTH(across), &x)) &&
                 (!has_more(call) || take_choice(call, down, ARRAY_LENGTH(down), &y));
    call->session->align_x = (enum align_x)x;
    call->session->align_y = (enum align_y)y;
    return taken;
}

bool handle_background(struct call *call)
{
    call->session->background = (struct color){0};
    return take_if(call, "off") || take_any_color(call, &call->session->background);
}

bool handle_encoding(struct call *call)
{
    struct text name;
    return take_word(call, &name) && take_end(call) &&
           code_page_set(&call->session->code_page, name, call->problem);
}

static bool check_reading(const struct call *call)
{
    return !call->misreading || problem_set(call->problem, "%s", call->misreading);
}

bool check_text(const struct call *call)
{
    const struct measured_line *measured = &call->session->measured;
    if (measured->line_number != call->line_number || measured->result == MEASURED)
        return check_reading(call);
    if (measured->result == MEMORY_FAILED)
        return problem_out_of_memory(call->problem);
    call->session->pen.font->explain(call->session->pen.font, call->problem);
    return false;
}

/* The rest of the line, without its comment or the quotes round it. */
static struct text take_name(struct call *call)
{
    struct words words = call->words;
    struct text name = words_rest(&call->words);
    name.length = 0;
    for (struct text word; words_next(&words, &word);)
        name.length = (size_t)(word.bytes + word.length - name.bytes);
    bool is_quoted = name.length >= 2 && (*name.bytes == '"' || *name.bytes == '\'') &&
                     name.bytes[name.length - 1] == *name.bytes;
    return is_quoted ? (struct text){name.bytes + 1, name.length - 2} : name;
}

bool handle_font(struct call *call)
{
    struct text name = take_name(call);
    if (name.length == 0)
        return fail_usage(call, "the name is missing");
    if (memchr(name.bytes, '/', name.length))
        return problem_set(call->problem,
                           "'%s' is a path, and the daemon opens none for a client; install the "
                           "font and give its name, or start kmsdrawd with --font FILE",
                           quote(name).string);
    if (name.length >= FONT_NAME_SIZE)
        return problem_set(call->problem, "the name is past the limit of %d bytes",
                           FONT_NAME_SIZE - 1);
    *call->request = (struct request){.kind = REQUEST_FONT, .name = name};
    return check_reading(call);
}

/* With a NULL `width`, only makes sure that the text's fonts are loaded. */
static bool find_width(struct call *call, struct text text, int64_t *width)
{
    const struct session *session = call->session;
    struct font *font = session->pen.font;
    struct lettering lettering = {text.bytes, text.length, session->pen.text_size};
    if (!check_text(call))
        return false;
    if (!font)
        return true;
    if (session->measured.line_number == call->line_number) {
        if (width)
            *width = session->measured.width;
        return true;
    }
    if ((!width || text.length <= RUN_CHARACTERS) && font->is_ready(font, lettering)) {
        if (width)
            *width = font_text_width(font, lettering.height, text.bytes, text.length);
        return true;
    }
    *call->request = (struct request){.kind = REQUEST_TEXT, .text = text};
    return false;
}

static struct line_metrics metrics_of(const struct pen *pen)
{
    return pen->font ? pen->font->metrics(pen->font, pen->text_size) : (struct line_metrics){0};
}

bool handle_measure(struct call *call)
{
    int64_t width = 0;
    return find_width(call, words_rest(&call->words), &width) &&
           (buffer_printf(call->reply, "ok %" PRId64 " %d\n", width,
                          metrics_of(&call->session->pen).height) ||
            problem_out_of_memory(call->problem));
}

bool place_text(struct call *call, struct text text, struct point *point, struct box *background)
{
    const struct session *session = call->session;
    bool needs_width = session->align_x != ALIGN_LEFT || session->background.alpha > 0;
    int64_t full_width = 0;
    *background = BOX_EMPTY;
    if (!find_width(call, text, needs_width ? &full_width : NULL))
        return false;
    if (!needs_width && session->align_y == ALIGN_TOP)
        return true;
    if (session->align_x != ALIGN_LEFT && full_width > COORDINATE_LIMIT)
        return problem_set(call->problem,
                           "the text is %" PRId64 " pixels wide, past the limit of %d for text "
                           "that is not aligned left; send less of it",
                           full_width, COORDINATE_LIMIT);
    int32_t width =
        full_width < 2 * (int64_t)COORDINATE_REACH ? (int32_t)full_width : 2 * COORDINATE_REACH;
    struct line_metrics line = metrics_of(&session->pen);
    const int32_t across[] = {[ALIGN_CENTER] = width / 2, [ALIGN_RIGHT] = width - 1};
    const int32_t down[] = {[ALIGN_MIDDLE] = line.height / 2,
                            [ALIGN_BASELINE] = line.ascent - 1,
                            [ALIGN_BOTTOM] = line.height - 1};
    int32_t left = fixed_round(point->x) - across[session->align_x];
    int32_t top = fixed_round(point->y) - down[session->align_y];
    *point = (struct point){left * FIXED_ONE, top * FIXED_ONE};
    if (session->background.alpha > 0)
        *background =
            box_intersect((struct box){left, top, left + width - 1, top + line.height - 1},
                          box_grown((struct box){0}, COORDINATE_REACH));
    return true;
}
