#include "protocol/arguments.h"

#include <ctype.h>
#include <math.h>

#include "protocol/colors.h"
#include "protocol/commands.h"

bool has_more(const struct call *call)
{
    struct words words = call->words;
    struct text word;
    return words_next(&words, &word);
}

bool take_if(struct call *call, const char *keyword)
{
    struct words words = call->words;
    struct text word;
    if (!words_next(&words, &word) || !word_is(word, keyword))
        return false;
    call->words = words;
    return true;
}

static bool has_comma_between_digits(struct text line)
{
    const unsigned char *bytes = (const unsigned char *)line.bytes;
    for (size_t i = 1; i + 1 < line.length; i++) {
        if (bytes[i] == ',' && isdigit(bytes[i - 1]) && isdigit(bytes[i + 1]))
            return true;
    }
    return false;
}

static bool append_usage(struct call *call)
{
    const struct command *command = call->command;
    return problem_append(call->problem, "; usage: %s%s%s", command->name,
                          *command->arguments ? " " : "", command->arguments);
}

bool fail_usage(struct call *call, const char *cause)
{
    problem_set(call->problem, "%s", cause);
    if (has_comma_between_digits(call->line))
        problem_append(call->problem, " (a decimal comma splits a number: write 1.5, not 1,5)");
    return append_usage(call);
}

bool fail_too_many(struct call *call)
{
    return fail_usage(call, "too many values");
}

bool take_word(struct call *call, struct text *word)
{
    if (words_next(&call->words, word))
        return true;
    problem_set(call->problem, "too few values");
    return append_usage(call);
}

bool take_choice(struct call *call, const char *const *names, size_t count, size_t *choice)
{
    struct text word;
    if (!take_word(call, &word))
        return false;
    for (*choice = 0; *choice < count; ++*choice) {
        if (word_is(word, names[*choice]))
            return true;
    }
    problem_set(call->problem, "%s does not take '%s'; choose ", call->command->name,
                quote(word).string);
    for (size_t i = 0; i < count; i++)
        problem_append(call->problem, "%s%s",
                       i == 0          ? ""
                       : i + 1 < count ? ", "
                                       : " or ",
                       names[i]);
    return false;
}

bool take_on_off(struct call *call, bool *on)
{
    static const char *const names[] = {"on", "off"};
    size_t choice;
    if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return false;
    *on = choice == 0;
    return true;
}

static bool check_range(struct call *call, struct text word, const char *what, double low,
                        double high, double value)
{
    if (value >= low && value <= high)
        return true;
    return problem_set(call->problem, "'%s' is past the limit; %s is from %.10g to %.10g",
                       quote(word).string, what, low, high);
}

bool take_number(struct call *call, const char *what, double low, double high, double *value)
{
    struct text word;
    if (!take_word(call, &word))
        return false;
    if (!number_parse(word, value)) {
        number_explain(word, call->problem);
        return append_usage(call);
    }
    return check_range(call, word, what, low, high, *value);
}

static fixed to_fixed(double pixels)
{
    return (fixed)floor(pixels * FIXED_ONE + 0.5);
}

bool take_length(struct call *call, const char *what, double low, double high, fixed *length)
{
    double pixels = 0;
    if (!take_number(call, what, low, high, &pixels))
        return false;
    *length = to_fixed(pixels);
    return true;
}

/* In integers, as a double would put 12.35% of 1000 on either side of its tie. */
static double share_in_pixels(double percent, int32_t side)
{
    const int64_t parts = 1000000000;
    double roughly = side > 1 ? percent * (side - 1) / 100 : 0;
    if (side == 1 || fabs(roughly) > 2.0 * COORDINATE_LIMIT)
        return roughly;
    return (double)floor_div(llround(percent * (double)parts) * (side - 1) + 50 * parts,
                             100 * parts);
}

static int32_t side_along(const struct surface *picture, enum axis axis)
{
    if (axis == AXIS_SHORTER)
        return min32(picture->width, picture->height);
    return axis == AXIS_X ? picture->width : picture->height;
}

bool take_coordinate(struct call *call, enum axis axis, fixed *coordinate)
{
    const char *what = axis == AXIS_SHORTER ? "a radius" : "a coordinate";
    double low = axis == AXIS_SHORTER ? 0 : -COORDINATE_LIMIT;
    struct words after = call->words;
    struct text word;
    double percent;
    if (!words_next(&after, &word) || word.bytes[word.length - 1] != '%' ||
        !number_parse((struct text){word.bytes, word.length - 1}, &percent))
        return take_length(call, what, low, COORDINATE_LIMIT, coordinate);

    call->words = after;
    if (!need_picture(call))
        return false;
    double pixels = share_in_pixels(percent, side_along(call->picture, axis));
    if (!check_range(call, word, what, low, COORDINATE_LIMIT, pixels))
        return false;
    *coordinate = to_fixed(pixels);
    return true;
}

bool take_point(struct call *call, struct point *point)
{
    struct point given = {0, 0};
    if (!take_coordinate(call, AXIS_X, &given.x) || !take_coordinate(call, AXIS_Y, &given.y))
        return false;
    *point = (struct point){given.x + call->session->origin.x, given.y + call->session->origin.y};
    return true;
}

bool take_box(struct call *call, struct box *box)
{
    struct point a;
    struct point b;
    if (!take_point(call, &a) || !take_point(call, &b))
        return false;
    *box = box_between(fixed_round(a.x), fixed_round(a.y), fixed_round(b.x), fixed_round(b.y));
    return true;
}

bool take_last_color(struct call *call, struct color *color)
{
    struct text word;
    struct color bare;
    double number;
    if (!words_next(&call->words, &word) || color_parse(word, color))
        return true;
    if (number_parse(word, &number) && !color_parse_bare(word, &bare))
        return fail_too_many(call);
    return color_explain(word, call->problem);
}

static bool take_levels(struct call *call, struct color *color)
{
    uint32_t rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
        double level = 0;
        if (!take_number(call, "a level", 0, 255, &level))
            return false;
        rgb = rgb << 8 | (uint32_t)lround(level);
    }
    *color = color_from_rgb(rgb);
    return true;
}

bool take_any_color(struct call *call, struct color *color)
{
    struct words after = call->words;
    struct text word;
    double number;
    if (!words_next(&after, &word))
        return fail_usage(
            call,
            "the colour is missing (a shell eats an unquoted #: quote it, or write 0xrrggbb)");
    if (number_parse(word, &number) && words_left(after) > 0)
        return take_levels(call, color);
    call->words = after;
    return color_parse(word, color) || color_parse_bare(word, color) ||
           color_explain(word, call->problem);
}

bool need_picture(struct call *call)
{
    return call->picture ||
           problem_set(
               call->problem,
               "there is no display yet; connect a monitor, or start kmsdrawd with --headless WxH");
}
