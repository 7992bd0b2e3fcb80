#include "arguments.h"

#include <ctype.h>
#include <math.h>

#include "colors.h"
#include "reading/scan.h"

enum {
    SECONDS_LIMIT = 1000000,
};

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
    if (has_comma_between_digits(words_line(&call->words)))
        problem_append(call->problem, " (a decimal comma splits a number: write 1.5, not 1,5)");
    return append_usage(call);
}

static bool fail_too_many(struct call *call)
{
    return fail_usage(call, "too many values");
}

bool refuse_more(struct call *call)
{
    return !has_more(call) || fail_too_many(call);
}

static bool need_word(struct call *call, struct text word)
{
    if (words_go_on(&call->words, word))
        return true;
    problem_set(call->problem, "too few values");
    return append_usage(call);
}

bool take_word(struct call *call, struct text *word)
{
    *word = words_take(&call->words);
    return need_word(call, *word);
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

static bool read_number(struct call *call, struct text word, double *value)
{
    if (number_parse(word, value))
        return true;
    number_explain(word, call->problem);
    return append_usage(call);
}

bool take_number(struct call *call, const char *what, double low, double high, double *value)
{
    struct text word;
    return take_word(call, &word) && read_number(call, word, value) &&
           check_range(call, word, what, low, high, *value);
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

bool take_duration(struct call *call, uint64_t *nanoseconds)
{
    double seconds = 0;
    if (!take_number(call, "a time in seconds", 0, SECONDS_LIMIT, &seconds))
        return false;
    *nanoseconds = (uint64_t)llround(seconds * 1e9);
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

static int32_t side_along(const struct screen *screen, enum axis axis)
{
    if (axis == AXIS_SHORTER)
        return min32(screen->width, screen->height);
    return axis == AXIS_X ? screen->width : screen->height;
}

static bool is_share(struct text word, double *percent)
{
    return word.length > 0 && word.bytes[word.length - 1] == '%' &&
           number_parse((struct text){word.bytes, word.length - 1}, percent);
}

bool take_size(struct call *call, const char *what, double low, double high, fixed *size)
{
    struct words after = call->words;
    struct text word = words_take(&after);
    double percent = 0;
    if (!is_share(word, &percent))
        return take_length(call, what, low, high, size);
    if (!need_picture(call))
        return false;
    call->words = after;
    double pixels =
        percent > 0 ? fmax(1, share_in_pixels(percent, side_along(call->screen, AXIS_SHORTER))) : 0;
    if (!check_range(call, word, what, low, high, pixels))
        return false;
    *size = to_fixed(pixels);
    return true;
}

__attribute__((noinline)) static bool read_any_coordinate(struct call *call, struct text word,
                                                          enum axis axis, fixed *coordinate)
{
    double value = 0;
    if (!need_word(call, word))
        return false;
    if (is_share(word, &value)) {
        if (!need_picture(call))
            return false;
        value = share_in_pixels(value, side_along(call->screen, axis));
    } else if (!read_number(call, word, &value)) {
        return false;
    }
    if (!check_range(call, word, axis == AXIS_SHORTER ? "a radius" : "a coordinate",
                     axis == AXIS_SHORTER ? 0 : -COORDINATE_LIMIT, COORDINATE_LIMIT, value))
        return false;
    *coordinate = to_fixed(value);
    return true;
}

ALWAYS_INLINE bool read_coordinate(struct call *call, struct text word, enum axis axis,
                                   fixed *coordinate)
{
    /* A radius of -0.001 would round to 0. */
    if ((axis != AXIS_SHORTER || *word.bytes != '-') && decimal_parse(word, coordinate))
        return true;
    return read_any_coordinate(call, word, axis, coordinate);
}

bool take_coordinate(struct call *call, enum axis axis, fixed *coordinate)
{
    struct text word = words_take(&call->words);
    fixed value = word.length > 0 ? call->words.values[call->words.next - 1] : NO_VALUE;
    if (value <= 0)
        return read_coordinate(call, word, axis, coordinate);
    *coordinate = value;
    return true;
}

ALWAYS_INLINE bool read_pair(struct call *call, struct text x, struct text y, struct point *point)
{
    struct point given = {0, 0};
    if (!read_coordinate(call, x, AXIS_X, &given.x) || !read_coordinate(call, y, AXIS_Y, &given.y))
        return false;
    *point = (struct point){given.x + call->session->origin.x, given.y + call->session->origin.y};
    return true;
}

bool read_point(struct call *call, struct text x, struct text y, struct point *point)
{
    return read_pair(call, x, y, point);
}

bool take_each_point(struct call *call, struct point *points, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct text x = words_take(&call->words);
        if (!read_pair(call, x, words_take(&call->words), &points[i]))
            return false;
    }
    return true;
}

ALWAYS_INLINE size_t take_each_repeat(struct call *call, uint32_t point_count, struct point *points,
                                      size_t most)
{
    /* The loop has copies, as a store to the points might change anything in the call. */
    const struct opening opening = call->opening;
    const struct point origin = call->session->origin;
    const char *const text = call->words.text;
    const uint32_t value_count = 2 * point_count;
    const uint32_t word_count = opening.words + value_count;
    const struct line_end *line = call->next_line;
    const struct line_end *const end =
        (size_t)(call->end_line - line) < most ? call->end_line : line + most;
    uint32_t words = line[-1].words + word_count;
    const fixed *values = call->words.values + line[-1].words + opening.words;
    for (; line < end && line->words == words && opening_starts(&opening, line_start(text, line)) &&
           values_are_known(values, value_count);
         line++, words += word_count, values += word_count, points += point_count)
        points_from(points, values, point_count, origin);
    size_t count = (size_t)(line - call->next_line);
    call->line_number += count;
    call->next_line = line;
    return count;
}

size_t take_repeats(struct call *call, uint32_t point_count, struct point *points, size_t most)
{
    return point_count == 1 ? take_each_repeat(call, 1, points, most)
                            : take_each_repeat(call, 2, points, most);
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

bool read_last_color(struct call *call, struct text word, struct color *color)
{
    struct color bare;
    double number;
    if (!words_go_on(&call->words, word) || color_parse(word, color))
        return take_end(call);
    if (number_parse(word, &number) && !color_parse_bare(word, &bare))
        return fail_too_many(call);
    return color_explain(word, call->problem);
}

static bool read_level(struct call *call, struct text word, uint8_t *level)
{
    double value = 0;
    if (!need_word(call, word) || !read_number(call, word, &value) ||
        !check_range(call, word, "a level", 0, 255, value))
        return false;
    *level = (uint8_t)lround(value);
    return true;
}

static bool take_levels(struct call *call, struct text first, struct color *color)
{
    uint8_t red = 0;
    uint8_t green = 0;
    uint8_t blue = 0;
    if (!read_level(call, first, &red) || !read_level(call, words_take(&call->words), &green) ||
        !read_level(call, words_take(&call->words), &blue))
        return false;
    *color = color_from_levels(red, green, blue);
    return true;
}

/* A longer word, such as 255.001, could be out of range and still round to a level. */
static bool are_short(const struct words *words, uint32_t count)
{
    bool all = true;
    for (uint32_t i = words->next; i < words->next + count; i++)
        all &= words->ends[i] - words->ends[i - 1] <= sizeof "255";
    return all;
}

bool take_any_color(struct call *call, struct color *color)
{
    struct text word;
    double number;
    struct words after = call->words;
    const fixed *levels = words_take_values(&after, 3);
    if (levels && ((levels[0] | levels[1] | levels[2]) & ~(255 * FIXED_ONE)) == 0 &&
        are_short(&call->words, 3)) {
        call->words = after;
        *color = color_from_levels((uint8_t)(levels[0] >> FIXED_SHIFT),
                                   (uint8_t)(levels[1] >> FIXED_SHIFT),
                                   (uint8_t)(levels[2] >> FIXED_SHIFT));
        return true;
    }
    if (!words_next(&call->words, &word))
        return fail_usage(
            call,
            "the colour is missing (a shell eats an unquoted #: quote it, or write 0xrrggbb)");
    if (!words_are_used_up(&call->words) && has_more(call) && number_parse(word, &number))
        return take_levels(call, word, color);
    return color_parse(word, color) || color_parse_bare(word, color) ||
           color_explain(word, call->problem);
}

bool need_picture(struct call *call)
{
    return call->screen ||
           problem_set(
               call->problem,
               "there is no display yet; connect a monitor, or start kmsdrawd with --headless WxH");
}

bool make_bare_request(struct call *call)
{
    call->request->kind = (enum request_kind)call->command->variant;
    return true;
}
