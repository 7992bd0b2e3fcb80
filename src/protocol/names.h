/* Looks words up among fixed names in one step, whatever their case. Zeroed, it is empty. */
#pragma once

#include <string.h>

#include "protocol/text.h"
#include "raster/geometry.h"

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

/* The first eight letters, in lower case. So many bytes must be readable, and one be the word's. */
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
