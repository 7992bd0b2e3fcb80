#include "protocol/modeline.h"

#include <math.h>

#include "../arguments.h"

enum {
    HIGHEST_MEGAHERTZ = 100000,
};

static const struct {
    const char *name;
    uint32_t flag, opposite;
} flags[] = {
    {"+hsync", TIMING_POSITIVE_HSYNC, TIMING_NEGATIVE_HSYNC},
    {"-hsync", TIMING_NEGATIVE_HSYNC, TIMING_POSITIVE_HSYNC},
    {"+vsync", TIMING_POSITIVE_VSYNC, TIMING_NEGATIVE_VSYNC},
    {"-vsync", TIMING_NEGATIVE_VSYNC, TIMING_POSITIVE_VSYNC},
    {"interlace", TIMING_INTERLACE, 0},
    {"doublescan", TIMING_DOUBLE_SCAN, 0},
    {"composite", TIMING_COMPOSITE_SYNC, 0},
    {"+csync", TIMING_POSITIVE_CSYNC, TIMING_NEGATIVE_CSYNC},
    {"-csync", TIMING_NEGATIVE_CSYNC, TIMING_POSITIVE_CSYNC},
    /* X has no words for these two. A television's 480i and 576i have the first. */
    {"dblclk", TIMING_DOUBLE_CLOCK, 0},
    {"clkdiv2", TIMING_HALF_CLOCK, 0},
};

/* A shell may have taken the quotes off it. */
static bool skip_name(struct call *call)
{
    struct words before = call->words;
    struct text word;
    double number;
    if (!take_word(call, &word))
        return false;
    if (number_parse(word, &number))
        call->words = before;
    if (*word.bytes != '"')
        return true;
    word = (struct text){word.bytes + 1, word.length - 1};
    while (word.length == 0 || word.bytes[word.length - 1] != '"') {
        if (words_are_used_up(&call->words))
            return fail_usage(call, "the name has no closing quote");
        word = words_take(&call->words);
    }
    return true;
}

static bool take_count(struct call *call, const char *what, int low, int high, uint16_t *count)
{
    double value = 0;
    if (!take_number(call, what, low, high, &value))
        return false;
    *count = (uint16_t)value;
    return *count == value ||
           problem_set(call->problem, "%s must be a whole number, not %.10g", what, value);
}

static bool take_axis(struct call *call, const char *const names[4], struct axis_timings *axis)
{
    uint16_t counts[4] = {0};
    for (size_t i = 0; i < ARRAY_LENGTH(counts); i++) {
        if (!take_count(call, names[i], 1, i == 0 ? SURFACE_SIDE_LIMIT : UINT16_MAX, &counts[i]))
            return false;
        if (i > 0 && counts[i] < counts[i - 1]) {
            return problem_set(call->problem,
                               "%s, %d, is less than %s, %d; each counts from the picture's start",
                               names[i], counts[i], names[i - 1], counts[i - 1]);
        }
    }
    *axis = (struct axis_timings){counts[0], counts[1], counts[2], counts[3]};
    return true;
}

static bool take_flag(struct call *call, struct timings *timings)
{
    struct text word;
    if (take_if(call, "vscan"))
        return take_count(call, "vscan", 0, UINT16_MAX, &timings->vscan);
    if (take_if(call, "hskew")) {
        timings->flags |= TIMING_HSKEW;
        return take_count(call, "hskew", 0, UINT16_MAX, &timings->hskew);
    }
    if (!take_word(call, &word))
        return false;
    for (size_t i = 0; i < ARRAY_LENGTH(flags); i++) {
        if (!word_is(word, flags[i].name))
            continue;
        timings->flags |= flags[i].flag;
        return !(timings->flags & flags[i].opposite) ||
               problem_set(call->problem, "%s goes against an earlier flag; give one polarity",
                           flags[i].name);
    }
    problem_set(call->problem, "'%s' is not a modeline's flag; choose from", quote(word).string);
    for (size_t i = 0; i < ARRAY_LENGTH(flags); i++)
        problem_append(call->problem, " %s,", flags[i].name);
    return problem_append(call->problem, " hskew N and vscan N");
}

static bool check_refresh(const struct timings *timings, struct problem *problem)
{
    double hertz = (double)timings_pixel_rate(timings) / (double)timings_pixel_count(timings);
    return (hertz >= 1 && hertz <= HIGHEST_REFRESH) ||
           problem_set(problem,
                       "a clock of %.10g MHz gives these totals %.5g refreshes a second; the limit "
                       "is from 1 to %d",
                       timings->kilohertz / 1000.0, hertz, HIGHEST_REFRESH);
}

bool modeline_take(struct call *call, struct timings *timings)
{
    static const char *const across[] = {"the width", "the horizontal sync's start",
                                         "the horizontal sync's end", "the horizontal total"};
    static const char *const down[] = {"the height", "the vertical sync's start",
                                       "the vertical sync's end", "the vertical total"};
    double megahertz = 0;
    *timings = (struct timings){0};
    /* So that a whole modeline can be the command's argument. */
    take_if(call, "modeline");
    if (!skip_name(call) ||
        !take_number(call, "the clock in MHz", 0.001, HIGHEST_MEGAHERTZ, &megahertz) ||
        !take_axis(call, across, &timings->horizontal) ||
        !take_axis(call, down, &timings->vertical))
        return false;
    timings->kilohertz = (uint32_t)lround(megahertz * 1000);
    while (has_more(call)) {
        if (!take_flag(call, timings))
            return false;
    }
    return check_refresh(timings, call->problem);
}

static bool print_axis(struct buffer *text, struct axis_timings axis)
{
    return buffer_printf(text, " %d %d %d %d", axis.visible, axis.sync_start, axis.sync_end,
                         axis.total);
}

bool modeline_print(struct buffer *text, const struct mode *mode)
{
    const struct timings *timings = &mode->timings;
    bool fits = buffer_printf(text, "modeline \"%s\" %.10g", mode_unique_name(mode).string,
                              timings->kilohertz / 1000.0) &&
                print_axis(text, timings->horizontal) && print_axis(text, timings->vertical);
    for (size_t i = 0; i < ARRAY_LENGTH(flags); i++) {
        if (timings->flags & flags[i].flag)
            fits = fits && buffer_printf(text, " %s", flags[i].name);
    }
    if (timings->flags & TIMING_HSKEW || timings->hskew)
        fits = fits && buffer_printf(text, " hskew %d", timings->hskew);
    return fits && (!timings->vscan || buffer_printf(text, " vscan %d", timings->vscan));
}
