#include "protocol/text.h"

#include <stdio.h>
#include <strings.h>

#include "base/utf8.h"

enum {
    LONGEST_NAME = 24,
};

struct text text_of(const char *string)
{
    return (struct text){string, strlen(string)};
}

bool word_is(struct text word, const char *keyword)
{
    /* An empty word may have no bytes to point to. */
    return (word.length == 0 || strncasecmp(word.bytes, keyword, word.length) == 0) &&
           keyword[word.length] == '\0';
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

/* Counts insertions, deletions, changes and swaps of neighbours, up to LONGEST_NAME letters. */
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

struct suggestion nearest_suggestion(const struct nearest *nearest)
{
    struct suggestion suggestion = {""};
    /* One slip for each three letters. A word of two gets one, and a lone letter none. */
    size_t slips = smaller(nearest->word.length, LONGEST_NAME) / 3;
    if (nearest->name && nearest->distance <= (slips > 0 ? slips : nearest->word.length == 2))
        snprintf(suggestion.string, sizeof suggestion.string, "the nearest is '%s', and ",
                 nearest->name);
    return suggestion;
}
