/* Commands about frames and time. */
#include "commands.h"

#include <math.h>

#include "../arguments.h"

enum {
    RATE_PARTS = 1000000,
    RATE_TERM_LIMIT = 1000000000,
};

/* Serves `frame` and `present`. */
static bool handle_frame(struct call *call)
{
    bool opens = call->command->variant == REQUEST_FRAME;
    if (!take_end(call))
        return false;
    if (opens == (call->session->frame_line != 0))
        return problem_set(call->problem, opens ? "a frame is already open; present it first"
                                                : "no frame is open; start one with frame");
    call->session->frame_line = opens ? call->line_number : 0;
    return make_bare_request(call);
}

static bool parse_rate_term(const char *start, const char *end, uint32_t *term)
{
    double value;
    if (!number_parse((struct text){start, (size_t)(end - start)}, &value) || value < 1 ||
        value > RATE_TERM_LIMIT || value != floor(value))
        return false;
    *term = (uint32_t)value;
    return true;
}

static bool parse_rate(struct text word, struct rate *rate)
{
    const char *slash = memchr(word.bytes, '/', word.length);
    double value;
    if (slash) {
        if (!parse_rate_term(word.bytes, slash, &rate->numerator) ||
            !parse_rate_term(slash + 1, word.bytes + word.length, &rate->denominator))
            return false;
        value = (double)rate->numerator / rate->denominator;
    } else if (!number_parse(word, &value)) {
        return false;
    }
    if (value < 0.001 || value > 1000)
        return false;
    if (!slash)
        *rate = (struct rate){(uint32_t)lround(value * RATE_PARTS), RATE_PARTS};
    return true;
}

static bool handle_rate(struct call *call)
{
    struct text word;
    call->request->kind = REQUEST_RATE;
    call->request->rate = (struct rate){0, 1};
    if (!take_word(call, &word))
        return false;
    if (word_is(word, "off") || parse_rate(word, &call->request->rate))
        return true;
    return problem_set(call->problem,
                       "'%s' is not a rate; give 0.001 to 1000 frames a second, like 24, 29.97 or "
                       "30000/1001, or off",
                       quote(word).string);
}

static bool handle_sleep(struct call *call)
{
    call->request->kind = REQUEST_SLEEP;
    return take_duration(call, &call->request->nanoseconds);
}

/* clang-format off */
static const struct command commands[] = {
    {"frame", "", "Hold drawing back until present",
        "frame", NEEDS_PICTURE, handle_frame, REQUEST_FRAME},
    {"present", "", "Show the frame all at once",
        "present", NEEDS_PICTURE, handle_frame, REQUEST_PRESENT},
    {"rate", "FPS|off", "Pace present, at 24, 29.97 or 30000/1001 for example",
        "rate 24", NEEDS_PICTURE, handle_rate, 0},
    {"sleep", "SECONDS", "Hold this connection",
        "sleep 0.5", 0, handle_sleep, 0},
    {"sync", "", "Answer once all earlier drawing has gone to the display",
        "sync", ANSWERS, make_bare_request, REQUEST_SYNC},
};
/* clang-format on */

const struct command_group time_commands = {commands, ARRAY_LENGTH(commands)};
