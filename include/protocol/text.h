/* Comparing a user's words, and naming them in messages. */
#pragma once

#include "base/reader.h"

struct text text_of(const char *string);
/* Ignores case. */
bool word_is(struct text word, const char *keyword);

/* A word made safe and short for a message. */
struct quoted {
    char string[64];
};

struct quoted quote(struct text word);

/* Finds which of some names a mistyped word is nearest to. Set `word`, and zero the rest. */
struct nearest {
    struct text word;
    const char *name;
    size_t distance;
};

void nearest_consider(struct nearest *nearest, const char *name);

struct suggestion {
    char string[64];
};

/* "the nearest is 'NAME', and ", or nothing if no name is near enough to have been meant. */
struct suggestion nearest_suggestion(const struct nearest *nearest);
