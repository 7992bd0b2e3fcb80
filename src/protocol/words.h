/* The words of one scanned line, taken in order. A '#' that stands alone ends them. */
#pragma once

#include "scan.h"

struct words {
    const char *text; /* that was scanned */
    const uint32_t *ends;
    const fixed *values;
    uint32_t first, next, last; /* as indexes of the scan's words; `last` is one past */
    uint32_t end;               /* the place where the line ends */
};

static inline bool is_separator(char byte)
{
    return byte == ' ' || byte == '\t' || byte == ',';
}

ALWAYS_INLINE struct text words_at(const struct words *words, uint32_t index)
{
    const char *start = words->text + words->ends[(ptrdiff_t)index - 1] + (index > 0);
    while (is_separator(*start) || *start == '\n' || *start == '\r')
        start++;
    return (struct text){start, (size_t)(words->text + words->ends[index] - start)};
}

/* False where a comment is left. */
ALWAYS_INLINE bool words_are_used_up(const struct words *words)
{
    return words->next == words->last;
}

/* The next word, even if it is a '#'. Empty at the end. */
ALWAYS_INLINE struct text words_take(struct words *words)
{
    if (words_are_used_up(words))
        return (struct text){words->text + words->end, 0};
    return words_at(words, words->next++);
}

/* False, with no words left, if the word that was just taken ends them. */
ALWAYS_INLINE bool words_go_on(struct words *words, struct text word)
{
    if (word.length > 0 && (*word.bytes != '#' || word.length > 1))
        return true;
    words->next = words->last;
    return false;
}

ALWAYS_INLINE bool words_next(struct words *words, struct text *word)
{
    *word = words_take(words);
    return words_go_on(words, *word);
}

/* Takes so many words if the scan has found a value for each, and returns those. Otherwise NULL. */
ALWAYS_INLINE const fixed *words_take_values(struct words *words, uint32_t count)
{
    const fixed *values = words->values + words->next;
    if (words->last - words->next < count)
        return NULL;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++) {
        if (values[i] == NO_VALUE)
            return NULL;
    }
    words->next += count;
    return values;
}

size_t words_left(struct words words);
/* All that follows the last word and its separator, with any '#' and commas. */
struct text words_rest(struct words *words);
/* The line, from its first word. */
struct text words_line(const struct words *words);
