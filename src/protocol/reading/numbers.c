#include "protocol/numbers.h"

#include <math.h>
#include <stdlib.h>

#include "raster/surface.h"

enum {
    /* So many digits, and so high a power of ten, are exact in a double. */
    EXACT_DIGITS = 15,
    EXACT_POWER = 22,
};

/* Appends them to the value, and returns how many there were. */
static size_t take_digits(struct text word, size_t *at, double *value)
{
    size_t start = *at;
    for (; *at < word.length && word.bytes[*at] >= '0' && word.bytes[*at] <= '9'; ++*at)
        *value = *value * 10 + (word.bytes[*at] - '0');
    return *at - start;
}

static bool skip_either(struct text word, size_t *at, char one, char other)
{
    bool found = *at < word.length && (word.bytes[*at] == one || word.bytes[*at] == other);
    *at += found;
    return found;
}

/* Both factors are exact, so one rounding gives the nearest double, as strtod() would. */
static double scaled(double digits, int power)
{
    static const double tens[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    return power < 0 ? digits / tens[-power] : digits * tens[power];
}

bool number_parse(struct text word, double *value)
{
    size_t at = 0;
    double digits = 0;
    double exponent = 0;
    skip_either(word, &at, '+', '-');
    size_t whole = take_digits(word, &at, &digits);
    size_t places = skip_either(word, &at, '.', '.') ? take_digits(word, &at, &digits) : 0;
    if (skip_either(word, &at, 'e', 'E')) {
        bool negative = skip_either(word, &at, '+', '-') && word.bytes[at - 1] == '-';
        if (take_digits(word, &at, &exponent) == 0)
            return false;
        exponent = negative ? -exponent : exponent;
    }
    if (whole + places == 0 || at < word.length)
        return false;
    exponent -= (double)places;
    if (whole + places <= EXACT_DIGITS && fabs(exponent) <= EXACT_POWER)
        *value = scaled(*word.bytes == '-' ? -digits : digits, (int)exponent);
    else /* The program never calls setlocale(), so the decimal mark is a point. */
        *value = strtod(word.bytes, NULL);
    return true;
}

static bool holds(struct text word, const char *part)
{
    return memmem(word.bytes, word.length, part, strlen(part)) != NULL;
}

static const char *likely_cause(struct text word)
{
    bool has_sign = word.length > 1 && (*word.bytes == '-' || *word.bytes == '+');
    struct text bare = {word.bytes + has_sign, word.length - has_sign};
    if (word_is(bare, "nan") || word_is(bare, "inf") || word_is(bare, "infinity"))
        return "look for a division by zero in what computed it";
    if (holds(word, "\u2013") || holds(word, "\u2014") || holds(word, "\u2010") ||
        holds(word, "\u2011"))
        return "it holds a typographic dash; type a plain -";
    if (holds(word, "$"))
        return "the shell expands no variables inside single quotes";
    if (holds(word, "\\"))
        return "a line cannot be continued; if bc split it, set BC_LINE_LENGTH=0";
    if (holds(word, ";"))
        return "put each command on its own line, and split values by spaces";
    if (holds(word, "%"))
        return "N% is only for coordinates and radii";
    return "write it in decimal, like 12, -3.25 or 6.1e-17";
}

bool number_explain(struct text word, struct problem *problem)
{
    return problem_set(problem, "'%s' is not a number; %s", quote(word).string, likely_cause(word));
}

static double take_whole(struct text word, size_t *at)
{
    double whole = 0;
    take_digits(word, at, &whole);
    return whole;
}

/* Cuts a final #N off the word. 0 if there is none, or it is no number of a mode. */
static uint32_t cut_mode_number(struct text *word)
{
    const char *mark = memchr(word->bytes, '#', word->length);
    size_t at = mark ? (size_t)(mark + 1 - word->bytes) : word->length;
    double number = take_whole(*word, &at);
    if (!mark || at < word->length || number < 1 || number > UINT16_MAX)
        return 0;
    word->length = (size_t)(mark - word->bytes);
    return (uint32_t)number;
}

bool mode_request_parse(struct text word, struct mode_request *result, struct problem *problem)
{
    struct text name = word;
    size_t at = 0;
    uint32_t number = cut_mode_number(&name);
    double width = take_whole(name, &at);
    double height = skip_either(name, &at, 'x', 'X') ? take_whole(name, &at) : 0;
    bool interlaced = skip_either(name, &at, 'i', 'I');
    double hertz = 0;
    bool rate_is_good = at == name.length ||
                        (skip_either(name, &at, '@', '@') &&
                         number_parse((struct text){name.bytes + at, name.length - at}, &hertz) &&
                         hertz >= 1 && hertz <= HIGHEST_REFRESH);
    if (width < 1 || height < 1 || !rate_is_good) {
        return problem_set(
            problem,
            "'%s' is not a mode; write it like 1920x1080, 1920x1080@59.94 or 1920x1080i@60",
            quote(word).string);
    }
    if (width > SURFACE_SIDE_LIMIT || height > SURFACE_SIDE_LIMIT) {
        return problem_set(problem, "'%s' is past the limit of %d pixels a side",
                           quote(word).string, SURFACE_SIDE_LIMIT);
    }
    *result = (struct mode_request){.width = (int32_t)width,
                                    .height = (int32_t)height,
                                    .millihertz = (uint32_t)lround(hertz * 1000),
                                    .interlaced = interlaced,
                                    .number = number};
    return true;
}
