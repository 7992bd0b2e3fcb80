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
    return problem_set(call->problem,
                       "unknown pattern '%s'; the nearest is '%s', and 'patterns' lists them all",
                       quote(nearest.word).string, nearest.name);
}

static bool take_window_color(struct call *call, struct color *color)
{
    struct text word;
    if (!words_next(&call->words, &word)) {
        return problem_set(call->problem, "the colour is missing (a shell eats an unquoted #: "
                                          "quote it, or write 0xrrggbb)");
    }
    if (!color_parse(word, color))
        return color_explain(word, call->problem);
    return color->alpha == CHANNEL_MAX ||
           problem_set(call->problem, "a window is opaque; leave out the colour's alpha");
}

static bool take_direction(struct call *call, bool *vertical)
{
    *vertical = take_if(call, "v");
    return *vertical || take_if(call, "h") || problem_set(call->problem, "stripes needs h or v");
}

static bool take_amount(struct call *call, struct pattern_request *request)
{
    const struct pattern_info *info = pattern_info(request->kind);
    struct words after = call->words;
    struct text word;
    double value;
    if (!info->amount_name || !words_next(&after, &word) || word_is(word, "limited"))
        return true;
    struct text digits = word;
    digits.length -= request->kind == PATTERN_WINDOW && word.bytes[word.length - 1] == '%';
    if (!number_parse(digits, &value) || value < info->least || value > info->most ||
        value != floor(value)) {
        return problem_set(call->problem, "%s is a whole number from %d to %d, not '%s'",
                           info->amount_name, info->least, info->most, quote(word).string);
    }
    call->words = after;
    request->amount = (int32_t)value;
    return true;
}

static bool take_arguments(struct call *call, struct pattern_request *request)
{
    struct text extra;
    if ((request->kind == PATTERN_WINDOW && !take_window_color(call, &request->color)) ||
        (request->kind == PATTERN_STRIPES && !take_direction(call, &request->vertical)) ||
        !take_amount(call, request))
        return false;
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
        if (!buffer_printf(call->reply, "%-33s %s\n", usage_of(info).string, info->summary))
            return problem_out_of_memory(call->problem);
    }
    return buffer_printf(call->reply, "ok\n") || problem_out_of_memory(call->problem);
}
