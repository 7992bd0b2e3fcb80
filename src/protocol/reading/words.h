/* The words of one scanned line, taken in order. A '#' that stands alone ends them. */
#pragma once

#include <string.h>

#include "protocol/text.h"
#include "raster/geometry.h"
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
    while (is_separator(*start) || is_line_end(*start))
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

ALWAYS_INLINE bool values_are_known(const fixed *values, uint32_t count)
{
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++) {
        if (values[i] == NO_VALUE)
            return false;
    }
    return true;
}

/* Takes so many words if the scan has found a value for each, and returns those. Otherwise NULL. */
ALWAYS_INLINE const fixed *words_take_values(struct words *words, uint32_t count)
{
    const fixed *values = words->values + words->next;
    if (words->last - words->next < count || !values_are_known(values, count))
        return NULL;
    words->next += count;
    return values;
}

size_t words_left(struct words words);
/* All that follows the last word and its separator, with any '#' and commas. */
struct text words_rest(struct words *words);
/* The line, from its first word. */
struct text words_line(const struct words *words);

/* Looks words up among fixed names in one step, whatever their case. Zeroed, it is empty. */
enum {
    NAME_SLOT_BITS = 9,
    NAME_SLOTS = 1 << NAME_SLOT_BITS,
};

struct names {
    size_t count;
    struct name_slot {
        uint64_t key; /* 0 in an empty slot */
        const char *name;
        const void *value;
    } slots[NAME_SLOTS];
};

/* A name is lower-case letters. A table holds up to half as many as it has slots. */
void names_add(struct names *names, const char *name, const void *value);

/*
 * A word's first eight letters, in lower case. The word must not be empty, and eight bytes must be
 * readable from its start.
 */
ALWAYS_INLINE uint64_t name_key(struct text word)
{
    uint64_t key;
    memcpy(&key, word.bytes, sizeof key);
    key |= UINT64_C(0x2020202020202020);
    return word.length < 8 ? key & ((UINT64_C(1) << 8 * word.length) - 1) : key;
}

ALWAYS_INLINE size_t name_first_slot(uint64_t key)
{
    return (size_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - NAME_SLOT_BITS));
}

/* NULL for an unknown word. */
ALWAYS_INLINE const void *names_find(const struct names *names, struct text word)
{
    uint64_t key = name_key(word);
    for (size_t at = name_first_slot(key);; at = (at + 1) % NAME_SLOTS) {
        const struct name_slot *slot = &names->slots[at];
        if (slot->key == key && (word.length < 8 || word_is(word, slot->name)))
            return slot->value;
        if (slot->key == 0)
            return NULL;
    }
}
