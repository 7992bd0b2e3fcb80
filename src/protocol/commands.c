#include "protocol/commands.h"

#include <strings.h>

#include "protocol/arguments.h"

/* clang-format off */
const struct command commands[] = {
    {"line", "X0 Y0 X1 Y1 [COLOR]", "Draw a line, both ends included",
        NEEDS_PICTURE, handle_shape, SHAPE_POLYLINE},
    {"point", "X Y [COLOR]", "Draw a point",
        NEEDS_PICTURE, handle_shape, SHAPE_POINT},
    {"polyline", "X Y X Y ... [COLOR]", "Draw connected lines",
        NEEDS_PICTURE, handle_shape, SHAPE_POLYLINE},
    {"polygon", "X Y X Y X Y ... [COLOR]", "Draw connected lines, and close them",
        NEEDS_PICTURE, handle_shape, SHAPE_POLYGON},
    {"move", "X Y", "Start a polyline",
        0, handle_move, 0},
    {"to", "X Y [COLOR]", "Continue the polyline; a first one only moves",
        NEEDS_PICTURE, handle_to, 0},
    {"rect", "X0 Y0 X1 Y1 [COLOR]", "Outline a rectangle, corners included",
        NEEDS_PICTURE, handle_shape, SHAPE_RECT},
    {"triangle", "X Y X Y X Y [COLOR]", "Outline a triangle",
        NEEDS_PICTURE, handle_shape, SHAPE_POLYGON},
    {"circle", "X Y R [COLOR]", "Outline a circle",
        NEEDS_PICTURE, handle_shape, SHAPE_ELLIPSE},
    {"ellipse", "X Y RX RY [COLOR]", "Outline an ellipse",
        NEEDS_PICTURE, handle_shape, SHAPE_ELLIPSE},
    {"arc", "X Y R FROM TO [COLOR]", "Draw an arc; degrees run clockwise from three o'clock",
        NEEDS_PICTURE, handle_shape, SHAPE_ARC},
    {"fill rect", "X0 Y0 X1 Y1 [COLOR]", "Fill a rectangle and its outline",
        NEEDS_PICTURE, handle_shape, SHAPE_FILL_RECT},
    {"fill circle", "X Y R [COLOR]", "Fill a circle and its outline",
        NEEDS_PICTURE, handle_shape, SHAPE_FILL_ELLIPSE},
    {"fill ellipse", "X Y RX RY [COLOR]", "Fill an ellipse and its outline",
        NEEDS_PICTURE, handle_shape, SHAPE_FILL_ELLIPSE},
    {"fill triangle", "X Y X Y X Y [COLOR]", "Fill a triangle; neighbours share no pixel",
        NEEDS_PICTURE, handle_shape, SHAPE_FILL_POLYGON},
    {"fill polygon", "X Y X Y X Y ... [COLOR]", "Fill a polygon by the even-odd rule",
        NEEDS_PICTURE, handle_shape, SHAPE_FILL_POLYGON},
    {"flood", "X Y [COLOR]", "Fill the 4-connected area of that pixel's colour",
        NEEDS_PICTURE, handle_shape, SHAPE_FLOOD},
    {"clear", "[COLOR]", "Fill the clip; black by default",
        NEEDS_PICTURE, handle_clear, 0},
    {"text", "X Y TEXT", "Draw the rest of the line, with its top left at X Y",
        NEEDS_PICTURE, handle_text, 0},
    {"pattern", "NAME [ARG...] [limited]", "Fill the clip with a test pattern",
        NEEDS_PICTURE, handle_pattern, 0},

    {"color", "COLOR", "Set the pen's colour; also takes rrggbb and R G B",
        0, handle_color, 0},
    {"blend", "over|xor", "Cover what is there, or invert its bits",
        0, handle_blend, 0},
    {"width", "N", "Set the width, measured across the line",
        0, handle_width, 0},
    {"cap", "butt|round|square", "Set how thick lines end",
        0, handle_cap, 0},
    {"join", "miter|round|bevel", "Set how thick lines meet",
        0, handle_join, 0},
    {"dash", "ON OFF ...|off", "Set the lengths of dashes and gaps",
        0, handle_dash, 0},
    {"antialias", "on|off", "Smooth lines, points and curves",
        0, handle_antialias, 0},
    {"algorithm", "NAME", "Choose how thin lines are drawn",
        0, handle_algorithm, 0},
    {"textsize", "N", "Set the height of text in pixels",
        0, handle_textsize, 0},
    {"clip", "X0 Y0 X1 Y1|off", "Draw only inside a rectangle",
        0, handle_clip, 0},
    {"origin", "X Y", "Add this to later coordinates",
        0, handle_origin, 0},
    {"output", "NAME", "Choose the display to draw on",
        NEEDS_PICTURE, handle_output, 0},
    {"reset", "", "Restore the starting pen",
        0, handle_reset, 0},

    {"frame", "", "Hold drawing back until present",
        NEEDS_PICTURE, handle_bare_request, REQUEST_FRAME},
    {"present", "", "Show the frame all at once",
        NEEDS_PICTURE, handle_bare_request, REQUEST_PRESENT},
    {"rate", "FPS|off", "Pace present, at 24, 29.97 or 30000/1001 for example",
        NEEDS_PICTURE, handle_rate, 0},
    {"sleep", "SECONDS", "Hold this connection",
        0, handle_sleep, 0},
    {"sync", "", "Answer once all earlier drawing has gone to the display",
        ANSWERS, handle_bare_request, REQUEST_SYNC},

    {"size", "", "Give the picture's width and height",
        ANSWERS | NEEDS_PICTURE, handle_size, 0},
    {"get", "X Y", "Give a pixel's colour",
        ANSWERS | NEEDS_PICTURE, handle_get, 0},
    {"crc", "[X0 Y0 X1 Y1]", "Give the CRC-32 of the picture's RGB bytes",
        ANSWERS | NEEDS_PICTURE, handle_crc, 0},
    {"screenshot", "[png|ppm]", "Send the picture as a file's bytes",
        ANSWERS | NEEDS_PICTURE, handle_screenshot, 0},
    {"trace", "X0 Y0 X1 Y1", "List a thin line's pixels without drawing it",
        ANSWERS, handle_trace, 0},
    {"info", "", "Describe the daemon and the pen's output",
        ANSWERS, handle_bare_request, REQUEST_INFO},
    {"stats", "", "Give the daemon's counters",
        ANSWERS, handle_bare_request, REQUEST_STATS},
    {"outputs", "", "List the outputs",
        ANSWERS, handle_bare_request, REQUEST_OUTPUTS},
    {"modes", "", "List the modes of the pen's output",
        ANSWERS | NEEDS_PICTURE, handle_bare_request, REQUEST_MODES},
    {"mode", "WxH[@HZ]", "Set the pen's output to a mode, and clear it",
        NEEDS_PICTURE, handle_mode, 0},
    {"patterns", "", "List the test patterns",
        ANSWERS, handle_patterns, 0},
    {"help", "[COMMAND]", "List the commands, or describe one",
        ANSWERS, handle_help, 0},
    {"quit", "", "Close this connection",
        0, handle_bare_request, REQUEST_QUIT},

    {"wait", "key|click [SECONDS]", "Wait for a key or a click, and give it",
        ANSWERS, handle_wait, 0},
    {"subscribe", "key|pointer|display ...", "Send events as they happen",
        0, handle_subscribe, 0},
    {"unsubscribe", "", "Stop sending events",
        0, handle_bare_request, REQUEST_UNSUBSCRIBE},
    {"cursor", "on|off", "Show the pointer; it is never part of the picture",
        0, handle_cursor, 0},
};
/* clang-format on */

const size_t command_count = ARRAY_LENGTH(commands);

/* What follows the word in the command's name: "", a second word, or NULL if it starts otherwise.
 */
static const char *name_after(const struct command *command, struct text word)
{
    const char *name = command->name;
    if ((*word.bytes | 0x20) != *name || strncasecmp(word.bytes, name, word.length) != 0)
        return NULL;
    if (name[word.length] == ' ')
        return name + word.length + 1;
    return name[word.length] == '\0' ? "" : NULL;
}

static void explain_unknown(struct text word, struct problem *problem)
{
    struct nearest nearest = {.word = word};
    if (memchr(word.bytes, '\x1b', word.length)) {
        problem_set(problem,
                    "'%s' holds a terminal's colour code; turn colour off in what printed it",
                    quote(word).string);
        return;
    }
    for (size_t i = 0; i < command_count; i++)
        nearest_consider(&nearest, commands[i].name);
    problem_set(problem, "unknown command '%s'; the nearest is '%s', and 'help' lists them all",
                quote(word).string, nearest.name);
}

const struct command *command_find(struct text first, struct words *rest, struct problem *problem)
{
    struct words after_second = *rest;
    struct text second;
    bool has_second = words_next(&after_second, &second);
    bool is_first_of_two = false;
    if (word_is(first, "colour"))
        first = text_of("color");

    for (const struct command *command = commands; command < commands + command_count; command++) {
        const char *more = name_after(command, first);
        if (!more)
            continue;
        if (*more == '\0')
            return command;
        if (has_second && word_is(second, more)) {
            *rest = after_second;
            return command;
        }
        if (!is_first_of_two)
            problem_set(problem, "%s needs a shape; choose %s", quote(first).string, more);
        else
            problem_append(problem, ", %s", more);
        is_first_of_two = true;
    }
    if (!is_first_of_two)
        explain_unknown(first, problem);
    return NULL;
}

static bool describe(struct call *call, const struct command *command)
{
    enum {
        SUMMARY_COLUMN = 38
    };
    int padded = SUMMARY_COLUMN - (int)strlen(command->name);
    return buffer_printf(call->reply, "%s %-*s %s\n", command->name, padded, command->arguments,
                         command->summary);
}

bool handle_help(struct call *call)
{
    struct text topic;
    bool has_topic = words_next(&call->words, &topic);
    const struct command *only = NULL;
    if (has_topic && (!word_is(topic, "fill") || has_more(call))) {
        if (!(only = command_find(topic, &call->words, call->problem)))
            return false;
    }
    for (const struct command *command = commands; command < commands + command_count; command++) {
        bool wanted = only ? command == only : !has_topic || name_after(command, topic);
        if (wanted && !describe(call, command))
            return problem_out_of_memory(call->problem);
    }
    return buffer_printf(call->reply, "ok\n") || problem_out_of_memory(call->problem);
}
