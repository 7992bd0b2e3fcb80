/* Commands that the server carries out: here they only become requests. */
#include <math.h>

#include "protocol/arguments.h"
#include "protocol/commands.h"

enum {
    SECONDS_LIMIT = 1000000,
    RATE_PARTS = 1000000,
    RATE_TERM_LIMIT = 1000000000,
};

bool handle_bare_request(struct call *call)
{
    call->request.kind = (enum request_kind)call->command->variant;
    return true;
}

bool handle_output(struct call *call)
{
    call->request.kind = REQUEST_OUTPUT;
    return take_word(call, &call->request.name);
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

bool handle_rate(struct call *call)
{
    struct text word;
    call->request.kind = REQUEST_RATE;
    call->request.rate = (struct rate){0, 1};
    if (!take_word(call, &word))
        return false;
    if (word_is(word, "off") || parse_rate(word, &call->request.rate))
        return true;
    return problem_set(call->problem,
                       "'%s' is not a rate; give 0.001 to 1000 frames a second, like 24, 29.97 or "
                       "30000/1001, or off",
                       quote(word).string);
}

static bool take_duration(struct call *call)
{
    double seconds = 0;
    if (!take_number(call, "a time in seconds", 0, SECONDS_LIMIT, &seconds))
        return false;
    call->request.nanoseconds = (uint64_t)llround(seconds * 1e9);
    return true;
}

bool handle_sleep(struct call *call)
{
    call->request.kind = REQUEST_SLEEP;
    return take_duration(call);
}

bool handle_screenshot(struct call *call)
{
    static const char *const names[] = {[IMAGE_PNG] = "png", [IMAGE_PPM] = "ppm"};
    size_t choice = IMAGE_PNG;
    if (has_more(call) && !take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return problem_append(call->problem, ", and redirect the reply to a file");
    call->request.kind = REQUEST_SCREENSHOT;
    call->request.image_format = (enum image_format)choice;
    return true;
}

bool handle_mode(struct call *call)
{
    struct text word;
    call->request.kind = REQUEST_MODE;
    return take_word(call, &word) && size_and_rate_parse(word, &call->request.mode, call->problem);
}

bool handle_wait(struct call *call)
{
    static const char *const names[] = {"key", "click"};
    size_t choice = 0;
    if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return false;
    call->request.kind = choice == 0 ? REQUEST_WAIT_KEY : REQUEST_WAIT_CLICK;
    call->request.nanoseconds = FOREVER;
    return !has_more(call) || take_duration(call);
}

bool handle_subscribe(struct call *call)
{
    static const char *const names[] = {"key", "pointer", "display"};
    static const enum topic topics[] = {TOPIC_KEY, TOPIC_POINTER, TOPIC_DISPLAY};
    call->request.kind = REQUEST_SUBSCRIBE;
    call->request.topics = 0;
    do {
        size_t choice = 0;
        if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
            return false;
        call->request.topics |= topics[choice];
    } while (has_more(call));
    return true;
}

bool handle_cursor(struct call *call)
{
    call->request.kind = REQUEST_CURSOR;
    return take_on_off(call, &call->request.visible);
}
