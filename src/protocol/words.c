#include "words.h"

_Static_assert(READER_SLACK >= 64, "a window is read whole");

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
    uint64_t separators = 0;
    for (unsigned at = 0; at < 64 && at <= line.length; at += CLASS_WIDTH)
        separators |= (uint64_t)classify(line.bytes + at).separators << at;
    if (line.length <= WINDOW_SIZE)
        return words_within(line.bytes, line.length, separators);
    /* The window stops at its last separator, so as not to cut a word. */
    size_t whole = separators == 0 ? 0 : 63 - (size_t)__builtin_clzll(separators);
    struct words words = words_within(line.bytes, whole, separators);
    words.end = line.bytes + line.length;
    return words;
}

const char *words_find_stop(const char *at)
{
    uint32_t stops;
    while ((stops = classify(at).stops) == 0)
        at += CLASS_WIDTH;
    return at + __builtin_ctz(stops);
}

struct text words_cross_window(struct words *words)
{
    const char *start = words->at;
    *words = words_of((struct text){start, (size_t)(words->end - start)});
    if (words->edges != 0) {
        uint64_t edges = words->edges & (words->edges - 1);
        start += __builtin_ctzll(words->edges);
        words->at += __builtin_ctzll(edges);
        words->edges = edges & (edges - 1);
        return (struct text){start, (size_t)(words->at - start)};
    }
    /* A word or a gap that is longer than a window, or the end. */
    while (start < words->end && is_separator(*start))
        start++;
    for (words->at = start; words->at < words->end && !is_separator(*words->at);)
        words->at++;
    return (struct text){start, (size_t)(words->at - start)};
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
    words->edges = 0;
    return (struct text){start, (size_t)(words->end - start)};
}
