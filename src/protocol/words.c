#include "protocol/words.h"

#include <strings.h>

#include "base/utf8.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    LONGEST_NAME = 24,
};

static uint32_t from_windows_1252(uint8_t byte)
{
    /* The rest of the code page is Latin-1. */
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
    };
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t ascii_twin(uint32_t character)
{
    if (character == 0xa0 || character == 0x2007 || character == 0x202f)
        return ' ';
    return character == 0x2212 ? '-' : character;
}

static size_t rewrite(struct text line, char *clean)
{
    size_t length = 0;
    for (size_t at = 0; at < line.length;) {
        uint32_t character = from_windows_1252((uint8_t)line.bytes[at]);
        size_t taken = utf8_decode(line.bytes + at, line.length - at, &character);
        at += taken > 0 ? taken : 1;
        if (character != BYTE_ORDER_MARK || length > 0)
            length += utf8_encode(clean + length, ascii_twin(character));
    }
    clean[length] = '\0';
    return length;
}

bool line_normalise(struct text *line, struct buffer *scratch, struct problem *problem)
{
    if (memchr(line->bytes, 0, line->length)) {
        return problem_set(
            problem, "the line holds NUL bytes, as UTF-32 does, or UTF-16 with no mark at the "
                     "start of the stream; save the script as UTF-8");
    }
    uint8_t all_bits = 0;
    for (size_t i = 0; i < line->length; i++)
        all_bits |= (uint8_t)line->bytes[i];
    if (all_bits < 0x80)
        return true;
    char *clean = buffer_reserve(scratch, 3 * line->length + 1);
    if (!clean)
        return problem_out_of_memory(problem);
    *line = (struct text){clean, rewrite(*line, clean)};
    return true;
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static bool is_separator(char byte)
{
    return is_blank(byte) || byte == ',';
}

struct words words_of(struct text line)
{
    return (struct words){line.bytes, line.bytes + line.length};
}

bool words_next(struct words *words, struct text *word)
{
    while (words->at < words->end && is_separator(*words->at))
        words->at++;
    const char *start = words->at;
    while (words->at < words->end && !is_separator(*words->at))
        words->at++;
    *word = (struct text){start, (size_t)(words->at - start)};
    if (word->length == 1 && *start == '#') {
        words->at = words->end;
        return false;
    }
    return word->length > 0;
}

size_t words_left(struct words words)
{
    size_t count = 0;
    for (struct text word; words_next(&words, &word);)
        count++;
    return count;
}

struct text words_rest(struct words *words)
{
    const char *start = words->at;
    if (start < words->end && *start == ',')
        start++;
    while (start < words->end && is_blank(*start))
        start++;
    words->at = words->end;
    return (struct text){start, (size_t)(words->end - start)};
}

struct text text_of(const char *string)
{
    return (struct text){string, strlen(string)};
}

bool word_is(struct text word, const char *keyword)
{
    return strncasecmp(word.bytes, keyword, word.length) == 0 && keyword[word.length] == '\0';
}

struct quoted quote(struct text word)
{
    struct quoted quoted;
    utf8_escape(quoted.string, sizeof quoted.string, word.bytes, word.length);
    return quoted;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char typed, char wanted)
{
    return (typed | 0x20) == (wanted | 0x20);
}

/* Insertions, deletions, changes and swaps of neighbours, over the first letters of each. */
static size_t edit_distance(struct text typed, struct text name)
{
    size_t rows = smaller(typed.length, LONGEST_NAME);
    size_t columns = smaller(name.length, LONGEST_NAME);
    size_t edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= LONGEST_NAME; i++)
        edits[i][0] = edits[0][i] = i;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            size_t best = edits[i - 1][j - 1] + !same_letter(typed.bytes[i - 1], name.bytes[j - 1]);
            best = smaller(best, smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(typed.bytes[i - 1], name.bytes[j - 2]) &&
                same_letter(typed.bytes[i - 2], name.bytes[j - 1]))
                best = smaller(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[rows][columns];
}

void nearest_consider(struct nearest *nearest, const char *name)
{
    size_t distance = edit_distance(nearest->word, text_of(name));
    if (!nearest->name || distance < nearest->distance) {
        nearest->name = name;
        nearest->distance = distance;
    }
}
