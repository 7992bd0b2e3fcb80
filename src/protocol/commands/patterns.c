/* The test patterns' names and arguments. */
#include "commands.h"

#include <math.h>
#include <stdio.h>

#include "../arguments.h"
#include "../colors.h"

struct usage {
    char string[64];
};

static struct usage usage_of(const struct pattern_info *info)
{
    struct usage usage;
    snprintf(usage.string, sizeof usage.string, "%s %s%s[limited]", info->name, info->arguments,
             *info->arguments ? " " : "");
    return usage;
}

static bool take_kind(struct call *call, enum pattern_kind *kind)
{
    struct nearest nearest = {0};
    if (!take_word(call, &nearest.word))
        return problem_append(call->problem, "; 'patterns' lists the names");
    for (*kind = 0; *kind < PATTERN_COUNT; ++*kind) {
        if (word_is(nearest.word, pattern_info(*kind)->name))
            return true;
        nearest_consider(&nearest, pattern_info(*kind)->name);
    }
    return problem_set(call->problem, "unknown pattern '%s'; %s'patterns' lists them all",
                       quote(nearest.word).string, nearest_suggestion(&nearest).string);
}

/* Takes the next word, unless it is the `limited` that may end any pattern. */
static bool take_optional(struct call *call, struct text *word)
{
    struct words after = call->words;
    if (!words_next(&after, word) || word_is(*word, "limited"))
        return false;
    call->words = after;
    return true;
}

static bool read_window_color(struct call *call, struct text word, bool is_limited,
                              struct color *color)
{
    if (!(is_limited ? color_parse_limited(word, color) : color_parse(word, color)))
        return color_explain(word, call->problem);
    return color->alpha == CHANNEL_MAX ||
           problem_set(call->problem, "a window is opaque; leave out the colour's alpha");
}

static bool read_percent(struct call *call, struct text word, double *percent)
{
    struct text digits = {word.bytes, word.length - (word.bytes[word.length - 1] == '%')};
    return (number_parse(digits, percent) && *percent > 0 && *percent <= 100) ||
           problem_set(call->problem, "PERCENT is a number above 0 and up to 100, not '%s'",
                       quote(word).string);
}

/* Also takes `limited`, which decides how the colours are read. */
static bool take_window(struct call *call, struct pattern_request *request)
{
    /* Padded, as color_parse() reads eight bytes. */
    static const char black[8] = "black";
    struct text color;
    struct text percent;
    struct text surround;
    if (!words_next(&call->words, &color)) {
        return problem_set(call->problem, "the colour is missing (a shell eats an unquoted #: "
                                          "quote it, or write 0xrrggbb)");
    }
    bool has_percent = take_optional(call, &percent);
    if (!take_optional(call, &surround))
        surround = text_of(black);
    request->limited = take_if(call, "limited");
    return read_window_color(call, color, request->limited, &request->color) &&
           (!has_percent || read_percent(call, percent, &request->percent)) &&
           read_window_color(call, surround, request->limited, &request->surround);
}

static bool take_either(struct call *call, const char *first, const char *second, bool *is_second)
{
    *is_second = take_if(call, second);
    return *is_second || take_if(call, first) ||
           problem_set(call->problem, "the pattern needs %s or %s", first, second);
}

static bool take_amount(struct call *call, struct pattern_request *request)
{
    const struct pattern_info *info = pattern_info(request->kind);
    struct text word;
    double value;
    if (!info->amount_name || !take_optional(call, &word))
        return true;
    if (!number_parse(word, &value) || value < info->least || value > info->most ||
        value != floor(value)) {
        return problem_set(call->problem, "%s is a whole number from %d to %d, not '%s'",
                           info->amount_name, info->least, info->most, quote(word).string);
    }
    request->amount = (int32_t)value;
    return true;
}

static bool take_arguments(struct call *call, struct pattern_request *request)
{
    struct text extra;
    if ((request->kind == PATTERN_WINDOW && !take_window(call, request)) ||
        (request->kind == PATTERN_STRIPES && !take_either(call, "h", "v", &request->vertical)) ||
        (request->kind == PATTERN_BT2111 && !take_either(call, "pq", "hlg", &request->hlg)) ||
        !take_amount(call, request))
        return false;
    if (request->kind != PATTERN_WINDOW)
        request->limited = take_if(call, "limited");
    return !words_next(&call->words, &extra) ||
           problem_set(call->problem, "'%s' does not belong there", quote(extra).string);
}

bool take_pattern(struct call *call, struct pattern_request *request)
{
    *request = (struct pattern_request){0};
    if (!take_kind(call, &request->kind))
        return false;
    return take_arguments(call, request) ||
           problem_append(call->problem, "; usage: pattern %s",
                          usage_of(pattern_info(request->kind)).string);
}

bool list_patterns(struct call *call)
{
    for (enum pattern_kind kind = 0; kind < PATTERN_COUNT; kind++) {
        const struct pattern_info *info = pattern_info(kind);
        if (!buffer_printf(call->reply, "%-44s %s\n", usage_of(info).string, info->summary))
            return problem_out_of_memory(call->problem);
    }
    return buffer_printf(call->reply, "ok\n") || problem_out_of_memory(call->problem);
}
