/*
 * A line as words, which spaces, tabs and commas split. A '#' that stands alone ends them.
 *
 * The words' edges are found many bytes at a time and kept as bits, so that no branch depends on
 * how long a word is. A line must have READER_SLACK readable bytes after it.
 */
#pragma once

#include "base/reader.h"
#include "byte_classes.h"

enum {
    WINDOW_SIZE = 63,
};

struct words {
    const char *window, *end;
    uint64_t edges; /* of the window's words that are left: bit i starts one, or follows one */
    const char *at; /* after the last word that was taken */
};

struct words words_of(struct text line);

/* The words of a line that ends within the window. */
ALWAYS_INLINE struct words words_within(const char *line, size_t length, uint64_t separators)
{
    uint64_t letters = ~separators & ((UINT64_C(1) << length) - 1);
    return (struct words){line, line + length, letters ^ letters << 1, line};
}

/* Where a line stops being plain ASCII, at the latest at a NUL. */
const char *words_find_stop(const char *at);

/* The words of the text from `line` to words_find_stop(), which is their `end`. */
ALWAYS_INLINE struct words words_up_to_stop(const char *line)
{
    uint64_t separators = 0;
    uint64_t stops = 0;
    for (unsigned half = 0; half < 64; half += 2 * CLASS_WIDTH) {
        struct byte_classes low = classify(line + half);
        struct byte_classes high = classify(line + half + CLASS_WIDTH);
        separators |= (uint64_t)(low.separators | high.separators << CLASS_WIDTH) << half;
        stops = (uint64_t)(low.stops | high.stops << CLASS_WIDTH) << half;
        if (stops != 0)
            return words_within(line, (size_t)__builtin_ctzll(stops), separators);
    }
    return words_of((struct text){line, (size_t)(words_find_stop(line + 64) - line)});
}

/* Takes the word after the window, which may be empty, and moves the window on. */
struct text words_cross_window(struct words *words);

/* The next word, even if it is a '#'. Empty at the end. */
ALWAYS_INLINE struct text words_take(struct words *words)
{
    uint64_t edges = words->edges;
    if (__builtin_expect(edges == 0, 0))
        return words->at == words->end ? (struct text){words->at, 0} : words_cross_window(words);
    unsigned start = (unsigned)__builtin_ctzll(edges);
    edges &= edges - 1;
    unsigned end = (unsigned)__builtin_ctzll(edges);
    words->edges = edges & (edges - 1);
    words->at = words->window + end;
    return (struct text){words->window + start, end - start};
}

/* False, with no words left, if the word that was just taken ends them. */
ALWAYS_INLINE bool words_go_on(struct words *words, struct text word)
{
    if (word.length > 0 && (*word.bytes != '#' || word.length > 1))
        return true;
    words->edges = 0;
    words->at = words->end;
    return false;
}

ALWAYS_INLINE bool words_next(struct words *words, struct text *word)
{
    *word = words_take(words);
    return words_go_on(words, *word);
}

/* Quick, but false where blanks or a comment are left. */
ALWAYS_INLINE bool words_are_used_up(const struct words *words)
{
    return words->at == words->end;
}

size_t words_left(struct words words);
/* All that follows the last word and its separator, with any '#' and commas. */
struct text words_rest(struct words *words);
